package org.ngrcfmi.learn;

import java.util.List;

/** How many answers were right or wrong, and how many of each were trusted. */
record Score(int rightTrusted, int rightFlagged, int wrongFlagged, int wrongTrusted) {
  static Score of(List<Challenge.Answer> answers) {
    return new Score(
        count(answers, true, true),
        count(answers, true, false),
        count(answers, false, false),
        count(answers, false, true));
  }

  int total() {
    return rightTrusted + rightFlagged + wrongFlagged + wrongTrusted;
  }

  private static int count(List<Challenge.Answer> answers, boolean right, boolean trusted) {
    return (int)
        answers.stream()
            .filter(a -> a.right() == right && a.verdict().trusted() == trusted)
            .count();
  }
}
