package org.gcref.models.machine.explore;

import org.gcref.models.machine.Feedback;

/**
 * Who last read and wrote one word, and from which site. Each pair of sites that touch it from two threads, one of them
 * writing, is a feature: the alias coverage of Xu, Kashyap, Zhao and Kim's Krace.
 */
final class Sharing {
    /** The ways in which two sites can meet. */
    private static final int AFTER_WRITE = 0;

    private static final int AFTER_READ = 1;
    private static final int JUST_AFTER_WRITE = 2;
    private static final int LAST_WORD_CHANGED = 3;
    private static final int STALE = 4;
    private static final int CHANGED_BACK = 5;
    private static final int HISTORY = 6;
    private static final int AFTER_UNORDERED_WRITE = 7;
    private static final int WAYS = 9;

    /** How many of a word's latest writes are remembered. */
    private static final int REMEMBERED = 4;

    /** A word is touched in the focus if that is among so many of the calls that the access is in. */
    private static final int FOCUS_LEVELS = 4;

    int lastWriter = -1;
    boolean contended;

    /** A site in focus that has touched it; 0 if none has. */
    int siteInFocus;

    private int writerSite;
    private int writtenAtStep;
    private int writtenAtTime;
    private long recentWrites;
    private long recentSteps;
    private int lastReader = -1;
    private int readerSite;
    private int readAtTime;

    /** Notes an access by the running thread, in a run that has made so many steps. */
    void touch(Feedback feedback, ExploredThread thread, boolean writes, int step) {
        int site = thread.site(0);
        for (int level = FOCUS_LEVELS - 1; level >= 0; level--) {
            siteInFocus = feedback.isInFocus(thread.site(level)) ? thread.site(level) : siteInFocus;
        }
        if (lastWriter >= 0 && lastWriter != thread.id) {
            // Only where nothing else has ordered the two does it matter how these are ordered.
            boolean ordered = writtenAtTime <= Clocks.ordered(thread.clock, lastWriter);
            meet(feedback, site, WAYS * writerSite + (ordered ? AFTER_WRITE : AFTER_UNORDERED_WRITE), ordered);
        }
        if (writes && lastReader >= 0 && lastReader != thread.id) {
            meet(
                    feedback,
                    site,
                    WAYS * readerSite + AFTER_READ,
                    readAtTime <= Clocks.ordered(thread.clock, lastReader));
        }
        if (writes) {
            recentWrites = (recentWrites << Short.SIZE) | (char) (2 * site + (lastWriter == thread.id ? 0 : 1));
            recentSteps = (recentSteps << Short.SIZE) | (char) step;
            lastWriter = thread.id;
            writerSite = site;
            writtenAtStep = step;
            writtenAtTime = thread.time();
            lastReader = -1;
        } else {
            lastReader = thread.id;
            readerSite = site;
            readAtTime = thread.time();
        }
    }

    private void meet(Feedback feedback, int site, int how, boolean ordered) {
        contended = true;
        feedback.add(site, how);
        if (siteInFocus != 0) {
            feedback.add(siteInFocus, 31 * site + how);
            if (!ordered) {
                feedback.racedInFocus();
            }
        }
    }

    /** Notes what other threads have done between a thread's last step and the one that it is about to make. */
    static void beforeStep(Feedback feedback, ExploredThread thread, Access access, int step) {
        int site = thread.site(0);
        Sharing word = access.location().sharing();
        Sharing last = thread.lastShared;
        if (word.isChangedBehind(thread)) {
            feedback.add(site, WAYS * word.writerSite + JUST_AFTER_WRITE);
            boolean changedBack = access.type() == Access.Type.CAS && access.writes(thread.age);
            int kind = (changedBack ? 1 : 0) + (last != null && last != word && last.isChangedBehind(thread) ? 2 : 0);
            if (changedBack) {
                feedback.add(site, WAYS * kind + CHANGED_BACK);
            }
            for (int level = 0; level < 2; level++) {
                if (feedback.isInFocus(thread.site(level))) {
                    feedback.add(thread.site(level), WAYS * (4 * word.writesSince(thread.lastStep) + kind) + HISTORY);
                }
            }
        }
        if (last != null && last != word && last.isChangedBehind(thread)) {
            feedback.add(site, WAYS * last.writerSite + LAST_WORD_CHANGED);
        }
        if (thread.age > 0) {
            feedback.add(site, WAYS * word.writerSite + STALE);
        }
        thread.lastShared = word;
        thread.lastStep = step;
    }

    /** A hash of the latest writes after a step: their sites, and where the thread changed. */
    private int writesSince(int step) {
        int hash = 0;
        for (int back = 0; back < REMEMBERED && (char) (recentSteps >> (back * Short.SIZE)) > (char) step; back++) {
            hash = 31 * hash + (char) (recentWrites >> (back * Short.SIZE));
        }
        return hash;
    }

    private boolean isChangedBehind(ExploredThread thread) {
        return lastWriter >= 0 && lastWriter != thread.id && writtenAtStep > thread.lastStep;
    }
}
