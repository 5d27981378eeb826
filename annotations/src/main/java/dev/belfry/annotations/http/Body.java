package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a parameter as the request's body. A {@code String}, {@code byte[]}, file, {@code
 * InputStream} or {@code Content} goes as it is; anything else through the resource's codec. Null
 * is refused unless the parameter is {@code @Nullable}, and then there is no body.
 *
 * <pre>{@code
 * @Post("/issues")
 * Issue open(@Body Issue issue);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.PARAMETER)
public @interface Body {}
