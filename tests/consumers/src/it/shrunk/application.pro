-libraryjars <java.home>/jmods/java.base.jmod(!**.jar;!module-info.class)

# Annotations that only the compiler reads.
-dontwarn org.jspecify.**,dev.belfry.annotations.**

# The application's own entry point.
-keep class shop.Main { public static void main(java.lang.String[]); }
