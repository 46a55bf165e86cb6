package org.gcref.models.mutation.audit;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.tools.JavaFileObject;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;

/** Finds the synchronising accesses in source files, with the compiler's parser. */
public final class Orderings {
    private final String file;
    private final String text;
    private final CompilationUnitTree unit;
    private final SourcePositions positions;

    private Orderings(String file, String text, CompilationUnitTree unit, SourcePositions positions) {
        this.file = file;
        this.text = text;
        this.unit = unit;
        this.positions = positions;
    }

    /** All of them, file by file in the order of the text. */
    public static List<Ordering> in(Map<String, String> sources) {
        List<Ordering> all = new ArrayList<>();
        if (sources.isEmpty()) {
            return all;
        }
        List<JavaFileObject> files = new ArrayList<>();
        sources.forEach((file, text) -> files.add(Sources.asFile(file, text)));
        JavacTask task =
                (JavacTask) PatchedBuild.compiler().getTask(null, null, null, List.of("-proc:none"), null, files);
        try {
            Iterator<? extends CompilationUnitTree> units = task.parse().iterator();
            SourcePositions positions = Trees.instance(task).getSourcePositions();
            sources.forEach((file, text) -> all.addAll(new Orderings(file, text, units.next(), positions).find()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return all;
    }

    private record Found(String method, Weakening weakening, Ordering.Call call, String comment) {}

    private List<Ordering> find() {
        List<Found> found = new ArrayList<>();
        new TreePathScanner<Boolean, Boolean>() {
            @Override
            public Boolean visitMethodInvocation(MethodInvocationTree call, Boolean unused) {
                consider(call, getCurrentPath()).ifPresent(found::add);
                return super.visitMethodInvocation(call, unused);
            }
        }.scan(unit, true);
        List<String> methods = found.stream().map(Found::method).toList();
        String type = file.replaceAll(".*/|\\.java", "");
        List<Ordering> orderings = new ArrayList<>();
        for (Found each : found) {
            int number = 1 + Collections.frequency(methods.subList(0, orderings.size()), each.method());
            String name = type + "." + each.method()
                    + (Collections.frequency(methods, each.method()) > 1 ? "." + number : "");
            orderings.add(new Ordering(name, each.weakening(), each.call(), each.comment()));
        }
        return orderings;
    }

    /** A method that only passes an access on, under the same name, has none of its own. */
    private Optional<Found> consider(MethodInvocationTree call, TreePath path) {
        if (!(call.getMethodSelect() instanceof MemberSelectTree select)) {
            return Optional.empty();
        }
        String method = enclosing(path, MethodTree.class)
                .map(tree -> tree.getName().toString())
                .orElse("<init>");
        Ordering.Call place = new Ordering.Call(
                file,
                unit.getLineMap().getLineNumber(end(select)),
                start(call),
                end(select.getExpression()),
                text.indexOf('(', end(select)) + 1,
                end(call));
        return Weakening.of(select.getIdentifier().toString())
                .filter(weakening -> !weakening.method().equals(method))
                .map(weakening -> new Found(
                        method,
                        weakening,
                        place,
                        enclosing(path, StatementTree.class)
                                .map(this::commentAbove)
                                .orElse("")));
    }

    private static <T extends Tree> Optional<T> enclosing(TreePath path, Class<T> type) {
        for (Tree tree : path) {
            if (type.isInstance(tree)) {
                return Optional.of(type.cast(tree));
            }
        }
        return Optional.empty();
    }

    private String commentAbove(Tree statement) {
        List<String> lines = text.substring(0, text.lastIndexOf('\n', start(statement)))
                .lines()
                .map(String::strip)
                .toList();
        int first = lines.size();
        while (lines.get(first - 1).startsWith("//")) {
            first--;
        }
        return lines.subList(first, lines.size()).stream()
                .map(line -> line.substring(2).strip())
                .collect(Collectors.joining(" "));
    }

    private int start(Tree tree) {
        return (int) positions.getStartPosition(unit, tree);
    }

    private int end(Tree tree) {
        return (int) positions.getEndPosition(unit, tree);
    }
}
