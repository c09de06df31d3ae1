package org.taugrid.cases;

import java.util.List;
import java.util.Map;
import org.taugrid.internal.formula.Scope;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.Expression;

/** Formulas for programs. The engine finds every jump of a formula, however thin the piece behind it; a lambda it can only sample. */
public final class Formulas {
    private Formulas() {}

    /** Returns a formula in x, y, z and u, written as in a case file. */
    public static Expression of(String text) {
        return of(text, List.of("u"));
    }

    /** Returns a formula in the position and a system's fields. */
    public static Expression of(String text, List<String> fields) {
        return new Scope(fields, Map.of()).compile(text, Typography.quote(text));
    }

    /** Returns a formula in x, y, z, u and some names, each of a {@link DataTable}'s function or a formula of position. */
    public static Expression of(String text, Map<String, Expression> functions) {
        return Scope.ofKeys(List.of("u"), Map.of(), functions).compile(text, Typography.quote(text));
    }
}
