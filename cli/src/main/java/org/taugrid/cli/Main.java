package org.taugrid.cli;

import org.taugrid.cli.internal.command.Taugrid;
import org.taugrid.cli.internal.console.Session;

/** The {@code taugrid} program. */
public final class Main {
    private Main() {}

    /** Runs one command and exits: 0 solved, 2 wrong input, 3 short of what was asked, 1 anything else. */
    public static void main(String[] args) {
        // No option is a date or a database, and picocli would load those classes at every start.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        Session session = Session.ofProcess();
        session.interruption().catchSignals(session.console());
        System.exit(Taugrid.execute(session, args));
    }
}
