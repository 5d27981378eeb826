# Bus.register finds the code that was generated for @On methods as a service.
-keep class dev.belfry.spi.Registrar
-keep class * extends dev.belfry.spi.Registrar { <init>(); }
