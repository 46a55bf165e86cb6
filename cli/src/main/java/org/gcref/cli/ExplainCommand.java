package org.gcref.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.BaseCommand;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultExample;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.report.ApplicableInvariants;
import org.gcref.models.report.Proofs;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref explain}. */
@Command(
        name = "explain",
        description =
                "Gives an invariant's statement, reason, checks, proofs and counterexample; or, with --collector or --exec, those that apply to a collector.")
final class ExplainCommand extends BaseCommand {
    private static final int NAME_WIDTH = 26;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "An invariant. Without one, all are explained.")
    private @Nullable String name;

    @Mixin
    private Selection selection = new Selection();

    @Mixin
    private ExecOption exec = new ExecOption();

    @Option(
            names = "--run",
            description = "Run the counterexample of NAME, on a copy of its collector with the mistake in it.")
    private boolean run;

    @Override
    protected Status run(Output output) {
        List<Invariant> wanted = name == null ? List.of(Invariant.values()) : List.of(named(name));
        boolean lists = selection.isByName() || !exec.arguments().isEmpty();
        if (run && (name == null || lists)) {
            throw new BadInput("gcref: --run takes the name of an invariant, and neither --collector nor --exec");
        }
        if (lists) {
            return exec.with(() -> Runner.DEFAULT_PATIENCE, external -> {
                selection.subjects(external).forEach(subject -> listFor(output, subject, wanted));
                return Status.PASS;
            });
        }
        List<FaultExample> examples = FaultExample.all().stream()
                .filter(example -> wanted.contains(example.invariant()))
                .sorted(Comparator.comparing(FaultExample::invariant))
                .toList();
        if (run) {
            return runExample(output, examples.get(0));
        }
        List<Proofs.Summary> proofs = Proofs.all();
        examples.forEach(example -> explain(output, example, proofs));
        return Status.PASS;
    }

    /** Like {@code faults}, it passes if the mistake is caught. */
    private Status runExample(Output output, FaultExample example) {
        Fault fault = example.fault();
        Subject sound =
                selection.subjects().stream().filter(fault::isIn).findFirst().orElseThrow();
        Optional<Finding> finding = example.run(
                new Runner(), PatchedBuild.of(fault.apply(Sources.all())).rebuild(sound));
        show(output, example);
        finding.ifPresentOrElse(
                found -> {
                    output.text(Output.wrap("At line " + found.failure().line() + ", " + found.failure(), 2));
                    Optional.ofNullable(found.schedule())
                            .ifPresent(schedule -> schedule.trace().forEach(line -> output.text("  " + line)));
                },
                () -> output.text("  It no longer breaks " + example.invariant() + "."));
        output.row(new Output.Row()
                .put("invariant", example.invariant().toString())
                .put("counterexample", json(example))
                .put("caught", finding.isPresent())
                .put("message", finding.map(found -> found.failure().detail()).orElse(null)));
        return finding.isPresent() ? Status.PASS : Status.FAIL;
    }

    private static void show(Output output, FaultExample example) {
        Fault fault = example.fault();
        output.text(Output.wrap("A mistake (" + fault.name() + "): " + fault.why(), 2));
        for (Fault.Edit edit : fault.edits()) {
            output.text("    " + edit.file());
            output.text("    - " + edit.old());
            output.text(("    + " + edit.replacement().strip()).stripTrailing());
        }
        output.text("  The counterexample, with " + example.flags() + ":");
        example.program().forEach(line -> output.text("    " + line));
    }

    private static String command(FaultExample example) {
        return System.getProperty("gcref.launcher", "./gcref") + " explain " + example.invariant() + " --run";
    }

    private static Map<String, Object> json(FaultExample example) {
        return new TreeMap<>(Map.<String, Object>of(
                "fault", example.fault().name(),
                "collector", example.fault().collector(),
                "settings", example.settings(),
                "scenario", example.program(),
                "command", command(example)));
    }

    /** Says which of them a collector is held to, and what each of the others would take. */
    private static void listFor(Output output, Subject subject, List<Invariant> invariants) {
        boolean inProcess = subject.collector() instanceof ExternalCollector;
        Set<Invariant> held = subject.collector() instanceof ExternalCollector external
                ? external.invariants()
                : ApplicableInvariants.of(subject, Runner.DEFAULT_PATIENCE);
        output.text(subject.name());
        for (Invariant invariant : invariants.stream()
                .sorted(Comparator.comparing(each -> !held.contains(each)))
                .toList()) {
            boolean applies = held.contains(invariant);
            String needs =
                    applies ? null : inProcess ? handshakeFor(invariant) : ApplicableInvariants.requirement(invariant);
            Optional<String> limit = ApplicableInvariants.limit(invariant).filter(words -> applies && !inProcess);
            output.text("  " + Output.pad(invariant.toString(), NAME_WIDTH) + (applies ? "applies" : "needs " + needs)
                    + limit.map(words -> ", " + words).orElse(""));
            output.row(new Output.Row()
                    .put("collector", subject.name())
                    .put("invariant", invariant.toString())
                    .put("applies", applies)
                    .put("needs", needs)
                    .put("limit", limit.orElse(null)));
        }
    }

    private static String handshakeFor(Invariant invariant) {
        return ExternalCollector.traitsFor(invariant)
                .map(traits -> traits.stream()
                        .map(trait -> "'" + trait + "'")
                        .collect(Collectors.joining(" and ", "", " in its handshake")))
                .orElse("the Java kit, since gcref cannot see into a process");
    }

    private static void explain(Output output, FaultExample example, List<Proofs.Summary> allProofs) {
        Invariant invariant = example.invariant();
        output.text(invariant.toString());
        output.text(Output.wrap(invariant.statement(), 2));
        output.text(Output.wrap("Reason: " + invariant.reason(), 2));
        output.text(Output.wrap("Checks: " + invariant.checks(), 2));
        List<Proofs.Summary> proofs =
                allProofs.stream().filter(proof -> proof.proves(invariant)).toList();
        proofs.forEach(proof -> output.text(Output.wrap(describe(proof), 2)));
        show(output, example);
        output.text("  run it: " + command(example));
        output.text("");
        output.row(new Output.Row()
                .put("invariant", invariant.toString())
                .put("statement", invariant.statement())
                .put("reason", invariant.reason())
                .put("checks", invariant.checks())
                .put("proofs", proofs.stream().map(ExplainCommand::json).toList())
                .put("counterexample", json(example)));
    }

    private static String describe(Proofs.Summary proof) {
        return "Proved on a model, " + proof.file() + ", under "
                + (proof.weak() ? "release and acquire" : "sequential consistency")
                + (proof.tied() ? ", and tied to the code by its traces: " : ", and tied to the code only by reading: ")
                + proof.claim() + " Assumed: " + proof.assumes();
    }

    private static Map<String, Object> json(Proofs.Summary proof) {
        return new TreeMap<>(Map.<String, Object>of(
                "file",
                proof.file(),
                "memory",
                proof.memory(),
                "tied",
                proof.tied(),
                "claim",
                proof.claim(),
                "assumes",
                proof.assumes()));
    }

    private static Invariant named(String name) {
        StringJoiner known = new StringJoiner(", ");
        for (Invariant invariant : Invariant.values()) {
            if (invariant.toString().equalsIgnoreCase(name.replace('_', '-'))) {
                return invariant;
            }
            known.add(invariant.toString());
        }
        throw new BadInput("gcref: unknown invariant '" + name + "'; the invariants are " + known);
    }
}
