package dev.belfry.events.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TaskLineTest extends WithJobs {
  @Test
  void removedTaskIsNeitherListedNorTaken() {
    TaskLine line = new TaskLine();
    List<Job> jobs = List.of(job("a"), job("b"), job("c"));
    jobs.forEach(line::add);

    assertThat(line.remove(jobs.get(1))).isTrue();
    assertThat(line.remove(jobs.get(1))).isFalse();
    assertThat(line.stream()).containsExactly(jobs.get(0), jobs.get(2));
    assertThat(Arrays.asList(line.poll(), line.poll(), line.poll()))
        .containsExactly(jobs.get(0), jobs.get(2), null);
  }
}
