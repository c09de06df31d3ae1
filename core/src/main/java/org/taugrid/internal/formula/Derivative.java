package org.taugrid.internal.formula;

import static org.taugrid.internal.formula.Operation.ADD;
import static org.taugrid.internal.formula.Operation.DIVIDE;
import static org.taugrid.internal.formula.Operation.MULTIPLY;
import static org.taugrid.internal.formula.Operation.NEGATE;
import static org.taugrid.internal.formula.Operation.SUBTRACT;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.taugrid.problem.InputException;

/** Differentiates formulas along one axis by the chain rule. What jumps is differentiated piece by piece. */
final class Derivative {
    private final Graph graph;
    private final int axis;
    private final int fields;
    private final String origin;
    private final Map<Node, Node> known = new HashMap<>();

    private Derivative(Graph graph, int axis, int fields, String origin) {
        this.graph = graph;
        this.axis = axis;
        this.fields = fields;
        this.origin = origin;
    }

    static Node of(Node root, int axis, Graph graph, int fields, String origin) {
        Derivative derivative = new Derivative(graph, axis, fields, origin);
        for (Node node : Program.operandsFirst(root)) {
            derivative.known.put(node, derivative.ofStep(node));
        }
        return derivative.of(root);
    }

    private Node of(Node node) {
        return Objects.requireNonNull(known.get(node));
    }

    private Node ofStep(Node node) {
        if (node.operation == Operation.INPUT) {
            return ofInput(node);
        }
        if (node.lookup != null && !node.lookup.isPiecewiseConstant()) {
            throw new InputException(origin, "an interpolated table cannot be differentiated");
        }
        if (node.lookup != null
                || Stream.of(node.operands).allMatch(operand -> of(operand).is(0))) {
            return graph.constant(0);
        }
        Node a = node.operands[0];
        Node b = node.operands[Math.min(1, node.operands.length - 1)];
        Node one = graph.constant(1);
        return switch (node.operation) {
            case ADD, SUBTRACT -> graph.apply(node.operation, of(a), of(b));
            case NEGATE -> graph.apply(NEGATE, of(a));
            case MULTIPLY -> graph.apply(ADD, times(of(a), b), times(a, of(b)));
            case DIVIDE -> over(minus(of(a), times(node, of(b))), b);
            case POWER ->
                graph.apply(
                        ADD,
                        times(of(a), times(b, graph.apply(Operation.POWER, a, minus(b, one)))),
                        times(of(b), times(node, graph.apply(Operation.LOG, a))));
            case IF -> graph.apply(Operation.IF, a, of(b), of(node.operands[2]));
            case MIN -> graph.apply(Operation.IF, graph.apply(Operation.AT_MOST, a, b), of(a), of(b));
            case MAX -> graph.apply(Operation.IF, graph.apply(Operation.AT_MOST, b, a), of(a), of(b));
            case ATAN2 -> ofAngle(b, a);
            case ANGLE -> ofAngle(a, b);
            case SIN -> times(of(a), graph.apply(Operation.COS, a));
            case COS -> graph.apply(NEGATE, times(of(a), graph.apply(Operation.SIN, a)));
            case TAN -> times(of(a), graph.apply(ADD, one, times(node, node)));
            case ASIN -> over(of(a), graph.apply(Operation.SQRT, minus(one, times(a, a))));
            case ACOS -> over(graph.apply(NEGATE, of(a)), graph.apply(Operation.SQRT, minus(one, times(a, a))));
            case ATAN -> over(of(a), graph.apply(ADD, one, times(a, a)));
            case SINH -> times(of(a), graph.apply(Operation.COSH, a));
            case COSH -> times(of(a), graph.apply(Operation.SINH, a));
            case TANH -> times(of(a), minus(one, times(node, node)));
            case EXP -> times(of(a), node);
            case LOG -> over(of(a), a);
            case LOG10 -> over(of(a), times(a, graph.constant(Math.log(10))));
            case SQRT -> over(of(a), times(node, graph.constant(2)));
            case ABS -> times(of(a), graph.apply(Operation.SIGN, a));
            default -> graph.constant(0);
        };
    }

    private Node ofInput(Node node) {
        int field = (int) node.value - Node.FIRST_FIELD;
        if (field >= fields) {
            throw new InputException(origin, "the solution can be differentiated only once, and the normal not at all");
        }
        return field < 0
                ? graph.constant(node.value == axis ? 1 : 0)
                : graph.input(Node.FIRST_FIELD + Inputs.slope(fields, field, axis), Node.FIELDS | Node.GRADIENT);
    }

    private Node ofAngle(Node x, Node y) {
        return over(minus(times(x, of(y)), times(y, of(x))), graph.apply(ADD, times(x, x), times(y, y)));
    }

    private Node times(Node a, Node b) {
        return graph.apply(MULTIPLY, a, b);
    }

    private Node minus(Node a, Node b) {
        return graph.apply(SUBTRACT, a, b);
    }

    private Node over(Node a, Node b) {
        return graph.apply(DIVIDE, a, b);
    }
}
