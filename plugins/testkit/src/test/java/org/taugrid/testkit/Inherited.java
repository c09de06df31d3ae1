package org.taugrid.testkit;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.junit.platform.commons.support.AnnotationSupport.findAnnotatedMethods;
import static org.junit.platform.commons.support.HierarchyTraversalMode.TOP_DOWN;
import static org.junit.platform.commons.support.ReflectionSupport.invokeMethod;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The tests that a subclass of a contract would inherit, so that a table of plugins needs no class for each. */
final class Inherited {
    private Inherited() {}

    static Stream<DynamicTest> tests(PluginContract contract) {
        return Stream.concat(
                findAnnotatedMethods(contract.getClass(), Test.class, TOP_DOWN).stream()
                        .map(method -> dynamicTest(method.getName(), () -> invokeMethod(method, contract))),
                findAnnotatedMethods(contract.getClass(), TestFactory.class, TOP_DOWN).stream()
                        .flatMap(method -> (Stream<?>) invokeMethod(method, contract))
                        .map(DynamicTest.class::cast));
    }
}
