package org.taugrid.spi;

/** A plugin failed. The message names its class and jar, and the cause is what it threw. */
public final class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Blames a class.
     *
     * @param className the class at fault
     * @param jar the jar or folder that it came from
     * @param thrown what it threw
     */
    public PluginException(String className, String jar, Throwable thrown) {
        super("plugin " + className + " from " + jar + " failed: " + describe(thrown), thrown);
    }

    private static String describe(Throwable thrown) {
        boolean missing = thrown instanceof NoClassDefFoundError && thrown.getCause() instanceof ClassNotFoundException;
        return missing
                ? "it needs the class " + String.valueOf(thrown.getMessage()).replace('/', '.')
                        + ", which is in none of the plugin jars"
                : thrown.toString();
    }
}
