package org.taugrid.solution;

/** The size of a function: its largest magnitude, and its L2 and L1 norms as integrals over the domain. */
public record Norms(double max, double l2, double l1) {}
