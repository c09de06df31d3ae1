package org.taugrid.cluster;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What other people's code can rely on in a class, a line for each fact. A compatible change only adds lines. What may
 * not grow, such as the constants of an enum or the methods that an implementer must write, is therefore one line.
 */
final class PublicSurface {
    private PublicSurface() {}

    /** Describes the classes of a folder that lie outside {@code internal} packages. */
    static SortedSet<String> of(Path classes) throws IOException, ReflectiveOperationException {
        SortedSet<String> lines = new TreeSet<>();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.toList()) {
                String name = classes.relativize(file).toString().replaceAll("[/\\\\]", ".");
                if (name.endsWith(".class") && !name.contains(".internal.") && !name.contains("package-info")) {
                    String type = name.substring(0, name.length() - ".class".length());
                    lines.addAll(of(Class.forName(type, false, PublicSurface.class.getClassLoader())));
                }
            }
        }
        return lines;
    }

    static List<String> of(Class<?> type) throws IllegalAccessException {
        if (!isVisible(type)) {
            return List.of();
        }
        List<String> facts = new ArrayList<>(ofType(type));
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field.getModifiers()) && !field.isEnumConstant()) {
                facts.add(describe(field));
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor.getModifiers())) {
                facts.add(Modifier.toString(constructor.getModifiers() & ~Modifier.TRANSIENT) + " new"
                        + signature(constructor));
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            if (isVisible(method.getModifiers()) && !method.isSynthetic()) {
                facts.add(describe(method));
            }
        }
        return facts.stream()
                .map(fact -> (type.getName() + ": " + fact).replace("java.lang.", ""))
                .toList();
    }

    private static List<String> ofType(Class<?> type) {
        List<String> facts = new ArrayList<>();
        facts.add(Modifier.toString(type.getModifiers()) + variables(type.getTypeParameters()));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .forEach(parent -> facts.add("is a " + parent.getTypeName()));
        if (type.isEnum()) {
            facts.add("constants " + List.of(type.getEnumConstants()));
        } else if (type.isRecord()) {
            facts.add("components "
                    + Stream.of(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .toList());
        } else if (Modifier.isAbstract(type.getModifiers())) {
            facts.add("must implement " + abstractMethods(type));
        }
        if (!type.isEnum() && !Modifier.isFinal(type.getModifiers())) {
            facts.add(
                    type.isSealed()
                            ? "permits "
                                    + Stream.of(type.getPermittedSubclasses())
                                            .map(Class::getName)
                                            .sorted()
                                            .toList()
                            : "is not sealed");
        }
        return facts;
    }

    private static SortedSet<String> abstractMethods(Class<?> type) {
        List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            methods.addAll(List.of(owner.getDeclaredMethods()));
        }
        return methods.stream()
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(method -> method.getName() + names(Stream.of(method.getParameterTypes()), "(", ")"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The value of a constant is compiled into the code that uses it. */
    private static String describe(Field field) throws IllegalAccessException {
        boolean inlined = Modifier.isStatic(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class)
                && field.trySetAccessible();
        return Modifier.toString(field.getModifiers()) + " "
                + field.getGenericType().getTypeName() + " " + field.getName()
                + (inlined ? " = " + field.get(null) : "");
    }

    private static String describe(Method method) {
        int binding = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL;
        return Modifier.toString(method.getModifiers() & binding) + variables(method.getTypeParameters()) + " "
                + method.getGenericReturnType().getTypeName() + " " + method.getName() + signature(method);
    }

    private static String signature(Executable code) {
        return names(Stream.of(code.getGenericParameterTypes()), "(", code.isVarArgs() ? "...)" : ")")
                + (code.getExceptionTypes().length == 0
                        ? ""
                        : names(Stream.of(code.getGenericExceptionTypes()), " throws ", ""));
    }

    private static String variables(TypeVariable<?>[] variables) {
        return Stream.of(variables)
                .map(variable -> names(Stream.of(variable.getBounds()), " <" + variable.getName() + " extends ", ">"))
                .collect(Collectors.joining());
    }

    private static String names(Stream<? extends Type> types, String before, String after) {
        return types.map(Type::getTypeName).collect(Collectors.joining(", ", before, after));
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
