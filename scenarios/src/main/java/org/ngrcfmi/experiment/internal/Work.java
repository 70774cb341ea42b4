package org.ngrcfmi.experiment.internal;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.ngrcfmi.worker.Job;

/** A batch of tasks for the {@link Workers}. It must be a record that {@link Wire} can carry. */
@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
public interface Work {
  /** Called once in each worker. What it opens through {@code models} is closed for it. */
  Job start(Models models);
}
