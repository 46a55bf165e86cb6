package org.gcref.models.generate;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Kind;

/** Writes single statements. One that finds no operand or no room writes nothing, or makes room. */
final class Steps {
    private final Draft draft;

    Steps(Draft draft) {
        this.draft = draft;
    }

    void any() {
        if (draft.usesMortals() && draft.oneIn(4)) {
            new MortalSteps(draft).any();
            return;
        }
        switch (draft.below(10)) {
            case 0, 1, 2 -> construct(draft.oneIn(3) ? Kind.THUNK : Kind.IMMUTABLE);
            case 3, 4 -> mutable(draft.below(4), draft.below(3));
            default -> anyWithoutAllocation();
        }
    }

    void anyWithoutAllocation() {
        switch (draft.below(14)) {
            case 0, 1, 2, 3 -> store();
            case 4 -> storeData();
            case 5, 6 -> update();
            case 7, 8 -> assign();
            case 9 -> draft.drop(draft.anyVariable());
            case 10, 11 -> draft.collect();
            case 12 -> expectSame();
            default -> expectData();
        }
    }

    void mutable(int pointers, int dataWords) {
        allocate(Node.mutable(pointers, dataWords), "mutable " + pointers + " " + dataWords);
    }

    void construct(Kind kind) {
        @Nullable Node[] fields = new Node[draft.oneIn(12) ? draft.below(12) : draft.below(4)];
        long[] data = new long[draft.oneIn(2) ? 0 : draft.oneIn(12) ? draft.below(12) : 1 + draft.below(2)];
        StringBuilder text = new StringBuilder(kind.toString());
        for (int field = 0; field < fields.length; field++) {
            Draft.Pick pick = draft.anyPointer();
            fields[field] = pick.node();
            text.append(' ').append(pick.text());
        }
        for (int word = 0; word < data.length; word++) {
            data[word] = draft.datum();
            text.append(word == 0 ? " : " : " ").append(data[word]);
        }
        allocate(new Node(kind, fields, data), text.toString());
    }

    private void allocate(Node node, String constructor) {
        int variable = draft.anyVariable();
        if (draft.spend(draft.charge(node.size()))) {
            draft.writeAllocation(Draft.name(variable) + " = " + constructor);
            draft.set(variable, node);
        } else {
            draft.drop(variable);
        }
    }

    private void assign() {
        int variable = draft.anyVariable();
        Draft.Pick pick = draft.anyPointer();
        draft.write(Draft.name(variable) + " = " + pick.text());
        draft.set(variable, pick.node());
    }

    void store() {
        draft.find(node -> node.kind() == Kind.MUTABLE && node.pointers() > 0).ifPresent(object -> {
            int field = draft.anyField(object.node().pointers());
            Draft.Pick value = draft.anyPointer();
            draft.write(object.text() + "." + field + " = " + value.text());
            object.node().store(field, value.node());
        });
    }

    private void storeData() {
        draft.find(node -> node.kind() == Kind.MUTABLE && node.dataWords() > 0).ifPresent(object -> {
            int index = draft.anyField(object.node().dataWords());
            String word = object.text() + ":" + index;
            if (draft.isRacy(object.node()) && draft.oneIn(2)) {
                draft.write(word + " = " + object.text() + ":0");
            } else {
                object.node().storeData(index, draft.datum());
                draft.write(word + " = " + object.node().data(index));
            }
        });
    }

    private void update() {
        draft.find(node -> node.kind() == Kind.THUNK && !draft.isShared(node))
                .ifPresent(thunk -> draft.find(node -> node != thunk.node()).ifPresent(value -> {
                    draft.write("update " + thunk.text() + " " + value.text());
                    thunk.node().update(value.node());
                }));
    }

    private void expectSame() {
        draft.find(node -> node.kind() != Kind.IMMUTABLE).ifPresent(left -> {
            Draft.Pick right = draft.anyPointer();
            if (right.node() != Draft.UNKNOWN) {
                draft.write("expect " + left.text() + (left.node() == right.node() ? " == " : " != ") + right.text());
            }
        });
    }

    private void expectData() {
        draft.find(node -> node.dataWords() > 0 && !draft.isRacy(node)).ifPresent(object -> {
            int index = draft.anyField(object.node().dataWords());
            draft.write("expect " + object.text() + ":" + index + " == "
                    + object.node().data(index));
        });
    }
}
