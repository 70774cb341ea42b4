package org.ngrcfmi.app.verify;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.track.Attainment;

/**
 * The results of some or all of a stored controller's trials, and the content of {@code
 * verification.json}.
 *
 * @param fingerprint covers the controller, the plant and the scenario
 */
public record Verification(
    String scenario, String fingerprint, int trials, int passed, List<Check> checks) {
  public static final String FILE = "verification.json";

  public static final VersionedJson<Verification> FORMAT =
      new VersionedJson<>("ngrc-verification", 1, Verification.class);

  public Verification {
    checks = List.copyOf(checks);
  }

  public static Verification of(Retrial run, List<Check> checks) throws IOException {
    return new Verification(
        run.scenario().name(),
        run.fingerprint(),
        checks.size(),
        (int) checks.stream().filter(Check::passed).count(),
        checks);
  }

  /** Joins the shards in a folder. It runs no plant. */
  public static Verification merge(Retrial run, Path folder) throws IOException {

    String fingerprint = run.fingerprint();
    List<Verification> parts =
        Shards.read(
            folder,
            FORMAT,
            "another controller, plant or --set",
            (shard, part) ->
                fingerprint.equals(part.fingerprint)
                    && shard.is(part.checks.stream().mapToInt(Check::trial), run.trials()));
    return of(
        run,
        parts.stream()
            .flatMap(part -> part.checks.stream())
            .sorted(Comparator.comparingInt(Check::trial))
            .toList());
  }

  public static Verification read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  public void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }

  /** Each requirement beside its worst figure in these trials. */
  public List<Attainment> requirements() {
    return Attainment.worstOf(
        checks.stream()
            .flatMap(check -> Stream.ofNullable(check.requirements()))
            .flatMap(List::stream));
  }

  /** A test case for each trial, as CI servers read them. */
  public void writeJunit(OutputStream out) throws IOException {
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", text(scenario));
      xml.writeAttribute("tests", Integer.toString(trials));
      xml.writeAttribute("failures", Integer.toString(trials - passed));
      xml.writeAttribute("errors", "0");
      for (Check check : checks) {
        xml.writeCharacters("\n  ");
        xml.writeStartElement("testcase");
        xml.writeAttribute("classname", text(scenario));
        xml.writeAttribute("name", "trial " + check.trial());
        if (!check.passed()) {
          xml.writeStartElement("failure");
          xml.writeAttribute("type", text(check.verdict()));
          xml.writeAttribute("message", text(check.detail()));
          xml.writeCharacters(text(check.detail()));
          xml.writeEndElement();
        }
        xml.writeEndElement();
      }
      xml.writeCharacters("\n");
      xml.writeEndElement();
      xml.writeCharacters("\n");
      xml.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }

  /** Without the characters that XML cannot hold. */
  private static String text(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }
}
