package org.taugrid.internal.geometry;

import org.taugrid.problem.Expression;

/** The boundary condition in force at a place: u = value, or else n·A grad u + coefficient u = value. */
public record Condition(boolean isDirichlet, Expression value, Expression coefficient) {}
