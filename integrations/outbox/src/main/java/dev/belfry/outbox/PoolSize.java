package dev.belfry.outbox;

import java.sql.SQLException;
import java.util.Map;
import java.util.OptionalInt;
import javax.sql.DataSource;

/** How many connections a data source lends at once, and how many threads that is enough for. */
final class PoolSize {
  /** Each pool's getter, called by name since none of them need be there. */
  private static final Map<String, String> GETTERS =
      Map.of(
          "com.zaxxer.hikari.HikariDataSource", "getMaximumPoolSize",
          "org.apache.commons.dbcp2.BasicDataSource", "getMaxTotal",
          "org.apache.tomcat.jdbc.pool.DataSource", "getMaxActive",
          "org.h2.jdbcx.JdbcConnectionPool", "getMaxConnections");

  private PoolSize() {}

  /** Returns how many listeners can have two connections each, with one left for all others. */
  static int threadsFor(int size) {
    return Math.max(1, (size - 1) / 2);
  }

  /** Returns nothing if the pool is of another kind, or has no limit. */
  static OptionalInt of(DataSource source) {
    return GETTERS.entrySet().stream()
        .mapToInt(pool -> ask(source, pool.getKey(), pool.getValue()))
        .filter(size -> size > 0)
        .findFirst();
  }

  private static int ask(DataSource source, String kind, String getter) {
    try {
      Class<?> type = Class.forName(kind, false, source.getClass().getClassLoader());
      Object pool =
          type.isInstance(source) ? source : source.isWrapperFor(type) ? source.unwrap(type) : null;
      return pool != null && type.getMethod(getter).invoke(pool) instanceof Integer size ? size : 0;
    } catch (ReflectiveOperationException
        | SQLException
        | RuntimeException
        | LinkageError another) {
      return 0;
    }
  }
}
