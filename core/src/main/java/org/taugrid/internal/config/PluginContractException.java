package org.taugrid.internal.config;

import org.jspecify.annotations.Nullable;
import org.taugrid.spi.Plugin;

/** A plugin gave an answer that cannot be used. No frame of its own is on the stack, so it is named here. */
public final class PluginContractException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final Class<? extends Plugin> culprit;

    public PluginContractException(Plugin plugin, String fault) {
        super(fault);
        culprit = plugin.getClass();
    }

    /** Returns what a plugin's method has returned, unless that is null. */
    public static <T> T unlessNull(Plugin plugin, String method, @Nullable T answer) {
        if (answer == null) {
            throw new PluginContractException(plugin, method + "() returned null");
        }
        return answer;
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // the name of this class would tell the plugin's author nothing
    public String toString() {
        return String.valueOf(getMessage());
    }
}
