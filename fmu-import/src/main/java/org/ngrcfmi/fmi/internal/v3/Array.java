package org.ngrcfmi.fmi.internal.v3;

import java.util.List;

/**
 * What one value reference stands for. A scalar is an array of one element.
 *
 * @param start one value for each element, or none if they are not known
 */
record Array(long reference, ValueType type, int size, boolean structural, List<Object> start) {
  /** A variable's place in its array. */
  record Element(Array array, int index) {}
}
