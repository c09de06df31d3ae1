package org.taugrid.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.output.ResultFolder;
import org.taugrid.cli.internal.run.Cases;
import org.taugrid.cli.internal.run.Finished;
import org.taugrid.cli.internal.sweep.Runner;
import org.taugrid.cli.internal.sweep.SweepRun;
import org.taugrid.problem.InputException;

/**
 * Solves each run as a Spark job of one task. Spark repeats a task whose executor is lost, and a run that fails for good
 * ends only its own job.
 */
final class SparkRunner implements Runner {
    /** Each job under way holds a thread and an open file in the driver. */
    private static final int MOST_JOBS = 512;

    private final JavaSparkContext spark;
    private final List<String> plugins = new ArrayList<>();
    private final int jobs;
    private final Shipment shipment;

    SparkRunner(List<Path> pluginJars, int jobs) throws IOException {
        for (Path jar : pluginJars) {
            String name = jar.getFileName().toString();
            if (Files.isDirectory(jar)) {
                throw new InputException(jar.toString(), "only jars can be sent to the executors; pack these classes");
            }
            if (plugins.contains(name)) {
                throw new InputException(jar.toString(), "Spark cannot send two jars of one name; rename one");
            }
            plugins.add(name);
        }
        this.jobs = Math.min(jobs, MOST_JOBS);
        SparkConf conf = new SparkConf().setIfMissing("spark.ui.enabled", "false");
        conf.set("spark.serializer", JavaSerializer.class.getName()); // which a Parcel relies on
        if (conf.get("spark.master", "").startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1").setIfMissing("spark.driver.bindAddress", "127.0.0.1");
        }
        spark = new JavaSparkContext(conf.setIfMissing("spark.log.level", "WARN"));
        pluginJars.forEach(jar -> spark.addFile(jar.toUri().toString()));
        // Spark deletes its folder at the end.
        Path staging = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "data");
        shipment = new Shipment(staging, file -> spark.addFile(file.toUri().toString()));
    }

    @Override
    public int slots() {
        return jobs;
    }

    @Override
    public Finished solve(SweepRun run, Case task, Path folder) throws IOException, InterruptedException {
        SparkTask.Reply reply;
        try {
            spark.setJobDescription(run.label());
            reply = spark.parallelize(List.of(new SparkTask(Cases.lines(task), plugins, shipment.send(task))), 1)
                    .map(SparkTask::solve)
                    .collectAsync()
                    .get()
                    .get(0);
        } catch (ExecutionException | IllegalStateException e) {
            if (spark.sc().isStopped()) {
                throw new CancellationException();
            }
            throw new IOException(
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
        }
        if (reply.files().isEmpty()) {
            throw new IOException(reply.fault());
        }
        for (Map.Entry<String, Parcel> file : reply.files().entrySet()) {
            file.getValue().moveTo(folder.resolve(file.getKey()));
        }
        Json result = Json.read(folder.resolve(ResultFolder.RESULT));
        return new Finished(result, reply.fault().isEmpty() ? null : new IOException(reply.fault()));
    }

    @Override
    public void close() {
        spark.close();
    }
}
