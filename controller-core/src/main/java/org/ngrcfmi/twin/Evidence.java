package org.ngrcfmi.twin;

import java.util.List;
import java.util.Objects;
import org.ngrcfmi.data.Series;

/**
 * Internal: what is stored with a twin so that its predictions can be judged without the plant.
 *
 * @param peers other twins that the same recordings support
 * @param starts how the training runs began, with enough samples for the twin
 * @param inputValues for each input, how many different values were recorded, counted up to 100
 */
public record Evidence(
    Selection selection,
    List<Peer> peers,
    List<Coverage.Anchor> starts,
    List<Integer> inputValues) {
  /** A twin with the same signals, inputs and scaling, and a phrase that tells it apart. */
  public record Peer(
      String label,
      FeatureMap features,
      double ridge,
      List<Coverage.Anchor> anchors,
      Series weights) {
    public Peer {
      Objects.requireNonNull(label);
      anchors = List.copyOf(anchors);
    }
  }

  public Evidence {
    Objects.requireNonNull(selection);
    peers = List.copyOf(peers);
    starts = List.copyOf(starts);
    inputValues = List.copyOf(inputValues);
  }
}
