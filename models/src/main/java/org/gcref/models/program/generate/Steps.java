package org.gcref.models.program.generate;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Kind;

/** Writes single statements. One that finds no operand or no room writes nothing, or makes room. */
final class Steps {
    private final ProgramBuilder builder;

    Steps(ProgramBuilder builder) {
        this.builder = builder;
    }

    void any() {
        if (builder.usesFeatures() && builder.oneIn(4)) {
            new FeatureSteps(builder).any();
            return;
        }
        switch (builder.below(10)) {
            case 0, 1, 2 -> construct(builder.oneIn(3) ? Kind.THUNK : Kind.IMMUTABLE);
            case 3, 4 -> mutable(builder.below(4), builder.below(3));
            default -> anyWithoutAllocation();
        }
    }

    void anyWithoutAllocation() {
        switch (builder.below(14)) {
            case 0, 1, 2, 3 -> store();
            case 4 -> storeData();
            case 5, 6 -> update();
            case 7, 8 -> assign();
            case 9 -> builder.drop(builder.anyVariable());
            case 10, 11 -> builder.collect();
            case 12 -> expectSame();
            default -> expectData();
        }
    }

    void mutable(int pointers, int dataWords) {
        allocate(Node.mutable(pointers, dataWords), "mutable " + pointers + " " + dataWords);
    }

    void construct(Kind kind) {
        @Nullable Node[] fields = new Node[builder.oneIn(12) ? builder.below(12) : builder.below(4)];
        long[] data = new long[builder.oneIn(2) ? 0 : builder.oneIn(12) ? builder.below(12) : 1 + builder.below(2)];
        StringBuilder text = new StringBuilder(kind.toString());
        for (int field = 0; field < fields.length; field++) {
            ProgramBuilder.Pick pick = builder.anyPointer();
            fields[field] = pick.node();
            text.append(' ').append(pick.text());
        }
        for (int word = 0; word < data.length; word++) {
            data[word] = builder.datum();
            text.append(word == 0 ? " : " : " ").append(data[word]);
        }
        allocate(new Node(kind, fields, data), text.toString());
    }

    private void allocate(Node node, String constructor) {
        int variable = builder.anyVariable();
        if (builder.spend(builder.charge(node.size()))) {
            builder.writeAllocation(ProgramBuilder.name(variable) + " = " + constructor);
            builder.set(variable, node);
        } else {
            builder.drop(variable);
        }
    }

    private void assign() {
        int variable = builder.anyVariable();
        ProgramBuilder.Pick pick = builder.anyPointer();
        builder.write(ProgramBuilder.name(variable) + " = " + pick.text());
        builder.set(variable, pick.node());
    }

    void store() {
        builder.find(node -> node.kind() == Kind.MUTABLE && node.pointers() > 0).ifPresent(object -> {
            int field = builder.anyField(object.node().pointers());
            ProgramBuilder.Pick value = builder.anyPointer();
            builder.write(object.text() + "." + field + " = " + value.text());
            object.node().store(field, value.node());
        });
    }

    private void storeData() {
        builder.find(node -> node.kind() == Kind.MUTABLE && node.dataWords() > 0)
                .ifPresent(object -> {
                    int index = builder.anyField(object.node().dataWords());
                    String word = object.text() + ":" + index;
                    if (builder.isRacy(object.node()) && builder.oneIn(2)) {
                        builder.write(word + " = " + object.text() + ":0");
                    } else {
                        object.node().storeData(index, builder.datum());
                        builder.write(word + " = " + object.node().data(index));
                    }
                });
    }

    private void update() {
        builder.find(node -> node.kind() == Kind.THUNK && !builder.isShared(node))
                .ifPresent(thunk -> builder.find(node -> node != thunk.node()).ifPresent(value -> {
                    builder.write("update " + thunk.text() + " " + value.text());
                    thunk.node().update(value.node());
                }));
    }

    private void expectSame() {
        builder.find(node -> node.kind() != Kind.IMMUTABLE).ifPresent(left -> {
            ProgramBuilder.Pick right = builder.anyPointer();
            if (right.node() != ProgramBuilder.UNKNOWN) {
                builder.write("expect " + left.text() + (left.node() == right.node() ? " == " : " != ") + right.text());
            }
        });
    }

    private void expectData() {
        builder.find(node -> node.dataWords() > 0 && !builder.isRacy(node)).ifPresent(object -> {
            int index = builder.anyField(object.node().dataWords());
            builder.write("expect " + object.text() + ":" + index + " == "
                    + object.node().data(index));
        });
    }
}
