package org.taugrid.problem;

/** The input is wrong, or asks for a combination that is not supported. The message is written for the user. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Blames a place in the input.
     *
     * @param origin the place, such as {@code poisson.properties:7: equation.source}
     * @param cause what is wrong there, and if possible how to mend it
     */
    public InputException(String origin, String cause) {
        super(origin + ": " + cause);
    }
}
