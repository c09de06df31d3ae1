package org.taugrid.cases;

import java.nio.file.Path;

/**
 * The file of a key {@code data.NAME}.
 *
 * @param path its way from the case's folder, with slashes between the names
 * @param location where it was read
 * @param sha256 the digest of what was read, in hexadecimal
 */
public record DataFile(String path, Path location, String sha256) {}
