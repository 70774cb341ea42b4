package org.ngrcfmi.app.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.data.AtomicFile;

/** Adds {@code plots.json} and {@code report.html} to a run's folder. */
public final class Report {
  /** The most bytes of other files that a report carries, so that it can still be mailed. */
  private static final long MAX_CARRIED = 8L << 20;

  private Report() {}

  /** The report links to the file that holds the plant, unless {@code embedPlant}. */
  public static void write(Path folder, boolean embedPlant) throws IOException {
    Summary summary = Summary.read(folder.resolve(RunFiles.SUMMARY));
    Plots plots = null;
    TrackingPlots trackingPlots = null;
    TrialPlots trialPlots = null;
    if (summary.tracking() != null) {
      trialPlots = TrialPlots.read(folder.resolve(RunFiles.TRIAL_PLOTS));
      trackingPlots = TrackingPlots.of(folder, summary, summary.tracking());
      trackingPlots.write(folder.resolve(RunFiles.PLOTS));
    } else if (summary.status() != Summary.Status.STOPPED) {
      plots = Plotter.plots(folder, summary);
      plots.write(folder.resolve(RunFiles.PLOTS));
    }
    var view =
        new RunView(
            summary,
            plots,
            trackingPlots,
            trialPlots,
            downloads(folder, summary, embedPlant),
            List.of());
    AtomicFile.writeText(folder.resolve(RunFiles.REPORT), Page.offline(view));
  }

  private static List<RunView.Download> downloads(Path folder, Summary summary, boolean embedPlant)
      throws IOException {
    List<RunView.Download> files = new ArrayList<>();
    long room = MAX_CARRIED;
    for (String name : RunView.offered(summary)) {
      Path file = folder.resolve(name);
      if (Files.exists(file)) {
        long bytes = Files.size(file);
        boolean fits = bytes <= room && (embedPlant || !name.equals(RunFiles.SYSTEM));
        room -= fits ? bytes : 0;
        files.add(new RunView.Download(name, bytes, fits ? packed(file) : null));
      }
    }
    return files;
  }

  private static String packed(Path file) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new QuickGzip(bytes)) {
      Files.copy(file, gzip);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
