package dev.belfry.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;

/** The starter brings Boot 4's support of Jackson 3, which must not be set up under Boot 3.5. */
final class Boot3Filter implements AutoConfigurationImportFilter {
  static boolean isBoot3() {
    return String.valueOf(SpringBootVersion.getVersion()).startsWith("3.");
  }

  @Override
  public boolean[] match(@Nullable String[] candidates, AutoConfigurationMetadata metadata) {
    boolean boot3 = isBoot3();
    boolean[] kept = new boolean[candidates.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] =
          !boot3 || !String.valueOf(candidates[i]).startsWith("org.springframework.boot.jackson.");
    }
    return kept;
  }
}
