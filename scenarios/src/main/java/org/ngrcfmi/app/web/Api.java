package org.ngrcfmi.app.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.TooManyRequestsResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.ngrcfmi.app.report.Plots;
import org.ngrcfmi.app.report.RunView;
import org.ngrcfmi.app.report.TrackingPlots;
import org.ngrcfmi.app.report.TrialPlots;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.study.StoredStudy;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.twin.Twin;

/** Answers the page's requests from the files of runs and studies. */
final class Api {
  private static final Pattern STUDY_FILE = Pattern.compile("[\\w-]+\\.(csv|md|svg)");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][+-]?\\d{1,2})?");
  private static final int PATIENCE_SECONDS = 2;

  private final ServedFolder served;
  private final Catalogue catalogue;
  private final Semaphore twinIsFree = new Semaphore(1);

  Api(ServedFolder served) {
    this.served = served;
    catalogue = new Catalogue(served);
  }

  Catalogue.Listing entries() throws IOException {
    return catalogue.list();
  }

  Entry entry(Context request) {
    String id = required(request, "id");
    return catalogue
        .describe(id, served.folder(id))
        .orElseThrow(() -> new NotFoundResponse("'" + id + "' holds no run or study."));
  }

  RunView run(Context request) throws IOException {
    Path folder = folder(request);
    Summary summary = Summary.read(served.requireFile(folder, RunFiles.SUMMARY));
    boolean stopped = summary.status() == Summary.Status.STOPPED;
    List<String> problems = new ArrayList<>();
    Plots plots = null;
    TrackingPlots trackingPlots = null;
    TrialPlots trialPlots = null;
    try {
      if (summary.tracking() != null) {
        trackingPlots = TrackingPlots.read(served.requireFile(folder, RunFiles.PLOTS));
        if (summary.tracking().listed() != null) {
          trialPlots = TrialPlots.read(served.requireFile(folder, RunFiles.TRIAL_PLOTS));
        }
      } else if (!stopped) {
        plots = Plots.read(served.requireFile(folder, RunFiles.PLOTS));
      }
    } catch (InvalidInputException | NotFoundResponse e) {
      problems.add(served.relative(e));
    }
    List<RunView.Download> files = new ArrayList<>();
    for (String name : RunView.offered(summary)) {
      Optional<Path> file = served.file(folder, name);
      if (file.isPresent()) {
        files.add(new RunView.Download(name, Files.size(file.get()), null));
      } else if (!stopped && !name.equals(RunFiles.MODELICA_ZIP)) {
        // Earlier releases wrote no zip.
        problems.add(name + " is missing.");
      }
    }
    return new RunView(summary, plots, trackingPlots, trialPlots, files, problems);
  }

  Object study(Context request) throws IOException {
    return StoredStudy.summary(served.requireFile(folder(request), StoredStudy.SUMMARY));
  }

  /** One prediction runs at a time. */
  TwinAnswer prediction(Context request) throws IOException, InterruptedException {
    String value = required(request, "value");
    if (!NUMBER.matcher(value).matches()) {
      throw new BadRequestResponse("The value must be a number, such as 2.5.");
    }
    Path folder = folder(request);
    if (!twinIsFree.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      throw new TooManyRequestsResponse("The twin is busy with another prediction. Try again.");
    }
    try {
      Summary.GoalPart goal = Summary.read(served.requireFile(folder, RunFiles.SUMMARY)).goal();
      if (goal == null) {
        throw new NotFoundResponse("This run has no transition whose twin could be asked.");
      }
      Twin twin = Twin.read(served.requireFile(folder, RunFiles.TWIN));
      return TwinAnswer.at(twin, goal.observe(), Double.parseDouble(value));
    } finally {
      twinIsFree.release();
    }
  }

  /** Sends one of the files that ngrc itself writes, never to be shown as a page. */
  void download(Context request) throws IOException {
    Path folder = folder(request);
    String name = required(request, "name");
    boolean known =
        entry(request).kind().equals("run")
            ? RunFiles.ALL.contains(name)
            : STUDY_FILE.matcher(name).matches()
                && StoredStudy.summary(served.requireFile(folder, StoredStudy.SUMMARY))
                    .files()
                    .contains(name);
    if (!known) {
      throw new NotFoundResponse("That is no file of this run or study.");
    }
    request
        .result(Files.newInputStream(served.requireFile(folder, name)))
        .contentType("application/octet-stream")
        .header("Content-Disposition", "attachment; filename=\"" + name + "\"");
  }

  private Path folder(Context request) {
    return served.folder(required(request, "id"));
  }

  private static String required(Context request, String parameter) {
    String value = request.queryParam(parameter);
    if (value == null) {
      throw new BadRequestResponse("The request needs the parameter '" + parameter + "'.");
    }
    return value;
  }
}
