package org.ngrcfmi.app.study;

import java.util.List;
import java.util.Map;
import org.ngrcfmi.app.plot.Plot;
import org.ngrcfmi.data.AtomicFile;

/**
 * What a study found, ready to be written.
 *
 * @param findings sentences for people
 * @param csv each CSV file by its name, in order
 */
record Report(
    List<String> findings, Table table, List<Plot> plots, Map<String, AtomicFile.Content> csv) {}
