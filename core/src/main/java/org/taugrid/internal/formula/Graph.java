package org.taugrid.internal.formula;

import static org.taugrid.internal.formula.Operation.ADD;
import static org.taugrid.internal.formula.Operation.COS;
import static org.taugrid.internal.formula.Operation.DIVIDE;
import static org.taugrid.internal.formula.Operation.MULTIPLY;
import static org.taugrid.internal.formula.Operation.NEGATE;
import static org.taugrid.internal.formula.Operation.SIN;
import static org.taugrid.internal.formula.Operation.SQRT;
import static org.taugrid.internal.formula.Operation.SUBTRACT;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes nodes: each distinct operation once, with constants folded and dear operations traded for cheap ones. */
final class Graph {
    private static final int LARGEST_POWER_BY_PRODUCTS = 16;
    private static final int DEEPEST_SEPARATION = 4;

    private final Map<Node, Node> nodes = new HashMap<>();

    int size() {
        return nodes.size();
    }

    Node constant(double value) {
        return share(new Node(size(), Operation.CONSTANT, value));
    }

    Node input(int index) {
        return input(index, 1 << Math.min(index, Node.FIRST_FIELD));
    }

    Node input(int index, int kind) {
        return share(new Node(size(), Operation.INPUT, index, kind, null));
    }

    Node lookup(Lookup lookup) {
        Node[] position = {input(0), input(1), lookup.dimension() == 3 ? input(2) : constant(0)};
        return share(new Node(size(), Operation.LOOKUP, size(), 0, lookup, position));
    }

    Node apply(Operation operation, Node... operands) {
        Node a = operands[0];
        Node b = operands[Math.min(1, operands.length - 1)];
        Node c = operands[operands.length - 1];
        if (a.isConstant() && b.isConstant() && c.isConstant()) {
            return constant(operation.apply(a.value, b.value, c.value));
        }
        Node simpler = switch (operation) {
            case ADD -> a.is(0) ? b : b.is(0) ? a : null;
            case SUBTRACT -> b.is(0) ? a : null;
            // A factor of zero switches a term off, so that it no longer makes a problem nonlinear.
            case MULTIPLY -> a.is(0) || b.is(1) ? a : b.is(0) || a.is(1) ? b : null;
            case DIVIDE -> b.is(1) ? a : null;
            case POWER -> b.isConstant() ? power(a, b.value) : null;
            case AND -> a.is(0) || b.is(0) ? constant(0) : null;
            case OR -> holds(a) || holds(b) ? constant(1) : null;
            case IF -> a.is(0) ? c : holds(a) ? b : null;
            case SIN, COS -> byAdditionTheorem(operation, a);
            default -> null;
        };
        return simpler != null ? simpler : share(new Node(size(), operation, 0, operands));
    }

    private static boolean holds(Node condition) {
        return condition.isConstant() && Math.abs(condition.value) > 0;
    }

    private @Nullable Node power(Node base, double exponent) {
        double size = Math.abs(exponent);
        if (size != 0.5 && (size != Math.rint(size) || size > LARGEST_POWER_BY_PRODUCTS)) {
            return null;
        }
        Node result = size == 0.5 ? apply(SQRT, base) : product(base, (int) size);
        return exponent < 0 ? apply(DIVIDE, constant(1), result) : result;
    }

    private Node product(Node base, int factors) {
        if (factors == 0) {
            return constant(1);
        }
        Node half = product(base, factors / 2);
        Node square = apply(MULTIPLY, half, half);
        return factors % 2 == 0 ? square : apply(MULTIPLY, square, base);
    }

    /**
     * Writes sin(p + q) or cos(p + q), where p depends on x alone and q not on x, by the sines and cosines of p and q.
     * A row then costs two products a point. The absolute error stays that of rounding the sum.
     */
    private @Nullable Node byAdditionTheorem(Operation operation, Node angle) {
        Sum sum = angle.isUniform() || angle.inputs == Node.X ? null : separate(angle, DEEPEST_SEPARATION);
        if (sum == null) {
            return null;
        }
        Node sinP = apply(SIN, sum.ofX);
        Node cosP = apply(COS, sum.ofX);
        Node sinQ = apply(SIN, sum.uniform);
        Node cosQ = apply(COS, sum.uniform);
        return operation == SIN
                ? apply(ADD, apply(MULTIPLY, sinP, cosQ), apply(MULTIPLY, cosP, sinQ))
                : apply(SUBTRACT, apply(MULTIPLY, cosP, cosQ), apply(MULTIPLY, sinP, sinQ));
    }

    private @Nullable Sum separate(Node node, int depth) {
        if (node.isUniform() || node.inputs == Node.X) {
            return node.isUniform() ? new Sum(constant(0), node) : new Sum(node, constant(0));
        }
        if (depth == 0 || node.operands.length == 0) {
            return null;
        }
        Node a = node.operands[0];
        Node b = node.operands[node.operands.length - 1];
        Operation operation = node.operation;
        if (operation == ADD || operation == SUBTRACT) {
            Sum left = separate(a, depth - 1);
            Sum right = separate(b, depth - 1);
            return left == null || right == null
                    ? null
                    : new Sum(apply(operation, left.ofX, right.ofX), apply(operation, left.uniform, right.uniform));
        }
        Node factor = operation == NEGATE ? constant(-1) : operation == MULTIPLY && a.isConstant() ? a : b;
        Sum scaled = (operation == NEGATE || operation == MULTIPLY || operation == DIVIDE) && factor.isConstant()
                ? separate(a.isConstant() ? b : a, depth - 1)
                : null;
        Operation scaling = operation == DIVIDE ? DIVIDE : MULTIPLY;
        return scaled == null
                ? null
                : new Sum(apply(scaling, scaled.ofX, factor), apply(scaling, scaled.uniform, factor));
    }

    private Node share(Node node) {
        Node earlier = nodes.putIfAbsent(node, node);
        return earlier == null ? node : earlier;
    }

    private record Sum(Node ofX, Node uniform) {}
}
