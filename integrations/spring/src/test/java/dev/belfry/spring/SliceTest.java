package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.spring.Apps.Heard;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.test.context.ContextConfiguration;

/** A test slice has none of Belfry's beans until it asks for them. */
@JsonTest(properties = "belfry.outbox.schemas=")
@ImportAutoConfiguration(BelfryAutoConfiguration.class)
@ContextConfiguration(classes = {Heard.class, ListenersTest.Mailer.class})
class SliceTest {
  @Autowired OrderEvents orders;
  @Autowired Heard heard;

  @Test
  void listenersOfTheSliceHearItsEvents() {
    orders.placed(1);

    assertThat(heard).containsExactly("mail 1");
  }
}
