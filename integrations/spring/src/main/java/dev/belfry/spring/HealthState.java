package dev.belfry.spring;

import java.util.Map;

/** What a health indicator says, apart from Boot's classes, which moved between 3.5 and 4. */
record HealthState(boolean up, Map<String, Object> details) {
  String status() {
    return up ? "UP" : "DOWN";
  }
}
