package org.taugrid.internal.simd;

import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds the vector loops, which need {@code taugrid-vector} on the class path and a module of the JDK that is off by default. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    static Optional<VectorKernels> load() {
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                // Only the command's manifest allows this.
                // Unlike --add-modules, it costs a small solve nothing and prints no warning.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            return ServiceLoader.load(VectorKernels.class, VectorKernels.class.getClassLoader())
                    .findFirst();
        } catch (ReflectiveOperationException | ServiceConfigurationError | LinkageError unavailable) {
            return Optional.empty(); // the scalar loops give the same results
        }
    }
}
