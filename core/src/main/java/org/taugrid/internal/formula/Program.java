package org.taugrid.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A formula's operations in the order they run.
 *
 * <p>At a point each value has a slot. Along a row there are three stages: what is uniform is computed once, in slots;
 * what depends on x alone is kept from row to row; the rest is computed for each row. Values along a row live in
 * registers, which are reused as soon as their value is dead, to keep them in the cache.
 */
final class Program {
    /** The register that is the caller's array of results. Input i is slot and register {@code FIRST_INPUT + i}. */
    static final int OUT = 0;

    static final int FIRST_INPUT = 1;

    /** An operation on slots or registers. Along a row, {@code ~slot} stands for a uniform operand. */
    record Step(
            Operation operation,
            int result,
            int a,
            int b,
            int c,
            @Nullable Lookup lookup,
            boolean isOfPosition) {
        Step(Operation operation, int result, int a, int b, int c) {
            this(operation, result, a, b, c, null, true);
        }

        Step(Node node, int result, int[] operands) {
            this(
                    node.operation,
                    result,
                    operands[0],
                    operands[1],
                    operands[2],
                    node.lookup,
                    (node.inputs & (Node.FIELDS | Node.NORMAL)) == 0);
        }
    }

    /** The slots before anything has run: the constants. */
    final double[] slots;

    /** The indices of the fields that it reads. */
    final int[] fields;

    final int resultSlot;
    final int firstScratch;
    final int registers;
    final Step[] atPoint;
    final Step[] uniform;
    final Step[] ofX;
    final Step[] perRow;

    Program(Node root) {
        List<Node> nodes = operandsFirst(root);
        List<Integer> read = new ArrayList<>();
        int inputs = Node.FIRST_FIELD;
        for (Node node : nodes) {
            if (node.operation == Operation.INPUT && node.value >= Node.FIRST_FIELD) {
                read.add((int) node.value - Node.FIRST_FIELD);
                inputs = Math.max(inputs, (int) node.value + 1);
            }
        }
        fields = new int[read.size()];
        for (int n = 0; n < fields.length; n++) {
            fields[n] = read.get(n);
        }
        firstScratch = FIRST_INPUT + inputs;

        slots = new double[firstScratch + nodes.size()];
        Map<Node, Integer> slotOf = new HashMap<>();
        List<Step> all = new ArrayList<>();
        List<Step> once = new ArrayList<>();
        for (Node node : nodes) {
            int slot =
                    node.operation == Operation.INPUT ? FIRST_INPUT + (int) node.value : firstScratch + slotOf.size();
            slotOf.put(node, slot);
            if (node.isConstant()) {
                slots[slot] = node.value;
            } else if (node.operands.length > 0) {
                int[] operands = new int[3];
                for (int n = 0; n < node.operands.length; n++) {
                    operands[n] = placeOf(node.operands[n], slotOf);
                }
                Step step = new Step(node, slot, operands);
                all.add(step);
                if (node.isUniform()) {
                    once.add(step);
                }
            }
        }
        resultSlot = placeOf(root, slotOf);
        atPoint = all.toArray(new Step[0]);
        uniform = once.toArray(new Step[0]);

        Allocation allocation = new Allocation(nodes, slotOf, firstScratch);
        ofX = allocation.stage(true).toArray(new Step[0]);
        perRow = allocation.lastStage(root).toArray(new Step[0]);
        registers = allocation.next;
    }

    static List<Node> operandsFirst(Node root) {
        Map<Integer, Node> found = new TreeMap<>();
        Deque<Node> pending = new ArrayDeque<>();
        pending.push(root);
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (found.put(node.number, node) == null) {
                for (Node operand : node.operands) {
                    pending.push(operand);
                }
            }
        }
        return new ArrayList<>(found.values());
    }

    private static int placeOf(Node node, Map<Node, Integer> places) {
        return Objects.requireNonNull(places.get(node));
    }

    /** Gives registers to the values along a row. */
    private static final class Allocation {
        private final List<Node> nodes;
        private final Map<Node, Integer> slotOf;
        private final Map<Node, Integer> registerOf = new HashMap<>();
        private final Map<Node, Integer> usesLeft = new HashMap<>();
        private final Deque<Integer> free = new ArrayDeque<>();
        private int next;

        Allocation(List<Node> nodes, Map<Node, Integer> slotOf, int firstScratch) {
            this.nodes = nodes;
            this.slotOf = slotOf;
            next = firstScratch;
            for (Node node : nodes) {
                for (Node operand : node.operands) {
                    usesLeft.put(operand, usesLeft.getOrDefault(operand, 0) + 1);
                }
                if (node.operation == Operation.INPUT) {
                    registerOf.put(node, placeOf(node, slotOf));
                }
            }
        }

        List<Step> stage(boolean ofX) {
            List<Step> steps = new ArrayList<>();
            for (Node node : nodes) {
                if (node.operands.length > 0 && !node.isUniform() && (node.inputs == Node.X) == ofX) {
                    emit(node, steps);
                }
            }
            return steps;
        }

        /** Returns the steps for each row, of which the last writes the caller's array. */
        List<Step> lastStage(Node root) {
            List<Step> steps = stage(false);
            if (steps.isEmpty()) {
                Operation move = root.isUniform() ? Operation.CONSTANT : Operation.INPUT;
                steps.add(new Step(move, OUT, source(root), OUT, OUT));
            } else {
                Step last = steps.remove(steps.size() - 1);
                steps.add(new Step(last.operation, OUT, last.a, last.b, last.c, last.lookup, last.isOfPosition));
            }
            return steps;
        }

        private void emit(Node node, List<Step> steps) {
            int[] operands = new int[3];
            List<Integer> dead = new ArrayList<>();
            for (int n = 0; n < node.operands.length; n++) {
                Node operand = node.operands[n];
                operands[n] = source(operand);
                int left = placeOf(operand, usesLeft) - 1;
                usesLeft.put(operand, left);
                boolean keptForNextRow = operand.inputs == Node.X && node.inputs != Node.X;
                if (operand.isUniform() && !RowMachine.takesUniform(node.operation)) {
                    int spread = take();
                    steps.add(new Step(Operation.CONSTANT, spread, operands[n], OUT, OUT));
                    operands[n] = spread;
                    dead.add(spread);
                } else if (left == 0 && !operand.isUniform() && operand.operands.length > 0 && !keptForNextRow) {
                    dead.add(operands[n]);
                }
            }
            for (int register : dead) {
                free.push(register);
            }
            int result = take();
            registerOf.put(node, result);
            steps.add(new Step(node, result, operands));
        }

        private int source(Node node) {
            return node.isUniform() ? ~placeOf(node, slotOf) : placeOf(node, registerOf);
        }

        private int take() {
            return free.isEmpty() ? next++ : free.pop();
        }
    }
}
