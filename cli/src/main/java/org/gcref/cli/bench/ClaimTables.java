package org.gcref.cli.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Estimates;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.SettingsException;
import org.gcref.stress.claims.Claim;
import org.gcref.stress.claims.Experiments;
import org.gcref.stress.claims.Finding;
import org.gcref.stress.claims.Paper;
import org.gcref.stress.claims.Unit;

/** {@code gcref bench papers}. */
final class ClaimTables {
    private ClaimTables() {}

    static void print(BenchSetup setup) {
        Output output = setup.output();
        List<Subject> selected = setup.selection().subjects();
        Set<String> names = selected.stream().map(Subject::name).collect(Collectors.toSet());
        List<Paper> papers = Stream.of(Paper.values())
                .filter(paper -> names.containsAll(paper.collectors()))
                .toList();
        if (papers.isEmpty()) {
            throw new SettingsException("bench papers needs all the collectors of at least one paper: "
                    + Stream.of(Paper.values())
                            .map(paper -> String.join(" and ", paper.collectors()))
                            .collect(Collectors.joining("; ")));
        }
        Experiments experiments = new Experiments(
                selected,
                Experiments.Launcher.forking(setup.selection().classpath()),
                setup.rounds(),
                setup.scale(),
                output::progress);
        List<Estimates.Row> drawn = new ArrayList<>();
        for (Paper paper : papers) {
            Table table = new Table(paper.toString(), "claim", "where", "the paper", "holds if", "here", "verdict");
            for (Finding finding : paper.test(experiments)) {
                Claim claim = finding.claim();
                String here = finding.measured().text(claim.unit()::format);
                drawn.add(drawing(finding, here));
                table.add(
                        drawn.size() + ". " + claim.statement(),
                        claim.source(),
                        claim.figureText(),
                        claim.holds().text(claim.unit()),
                        here,
                        finding.verdict().toString());
                table.note(drawn.size() + ". " + finding.note());
                output.row(row(paper, finding, setup.rounds()));
            }
            setup.table(table);
        }
        output.summarise(() -> new Estimates(drawn));
    }

    private static Estimates.Row drawing(Finding finding, String here) {
        Claim claim = finding.claim();
        return new Estimates.Row(
                claim.statement(),
                finding.measured(),
                claim.holds(),
                claim.unit() == Unit.CHANGE ? 1 : 0,
                claim.figure(),
                here + (claim.figureText().isEmpty() ? "" : "; the paper: " + claim.figureText()),
                finding.verdict().toString(),
                switch (finding.verdict()) {
                    case AGREES -> "pass";
                    case DIFFERS -> "fail";
                    case CANNOT_TELL -> "inconclusive";
                });
    }

    private static Output.Row row(Paper paper, Finding finding, int rounds) {
        Claim claim = finding.claim();
        return new Output.Row()
                .put("benchmark", "papers")
                .put("paper", paper.toString())
                .put("claim", claim.key())
                .put("statement", claim.statement())
                .put("source", claim.source())
                .put("unit", claim.unit().toString())
                .put("paperFigure", BenchSetup.finite(claim.figure().orElse(Double.NaN)))
                .put("paperText", claim.figureText())
                .put(
                        "holds",
                        BenchSetup.bounds(claim.holds().low(), claim.holds().high()))
                .put("estimate", finding.measured().estimate())
                .put("interval", BenchSetup.bounds(finding.measured()))
                .put("rounds", rounds)
                .put("verdict", finding.verdict().toString())
                .put("note", finding.note());
    }
}
