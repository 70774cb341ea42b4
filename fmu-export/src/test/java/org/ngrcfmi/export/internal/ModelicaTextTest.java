package org.ngrcfmi.export.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelicaTextTest {
  @Test
  void oddNamesAreQuoted() {
    assertThat(
            Stream.of("y_T", "y_a.b[1]", "end", "it's", "a\\", "é\n`")
                .map(ModelicaText::identifier))
        .containsExactly("y_T", "'y_a.b[1]'", "'end'", "'it\\'s'", "'a\\\\'", "'%C3%A9%0A%60'");
  }

  @Test
  void anyTextBecomesOneIdentifierAndOneString() {
    var random = new SplittableRandom(1);
    String letters = "a'\"\\;*/ \n\0é";
    for (int i = 0; i < 2000; i++) {
      var text = new StringBuilder();
      random.ints(1 + i % 8, 0, letters.length()).forEach(at -> text.append(letters.charAt(at)));

      assertThat(ModelicaText.identifier(text.toString()))
          .matches("a+|'([ -&(-\\[\\]-~]|\\\\['\\\\])+'");
      assertThat(ModelicaText.string(text.toString())).matches("\"([^\"\\\\\0]|\\\\[\"\\\\])*\"");
    }
  }
}
