package dev.belfry.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.Function;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.util.ClassUtil;

/**
 * Reads a number into a whole type if, and only if, that keeps its value. Jackson alone would
 * either cut 2.9 down to 2, or refuse 2.0 as well.
 */
final class ExactNumbers extends ValueDeserializerModifier {
  private static final long serialVersionUID = 1L;

  private static final Map<Class<?>, Function<BigDecimal, Object>> EXACT =
      Map.of(
          Byte.class, BigDecimal::byteValueExact,
          Short.class, BigDecimal::shortValueExact,
          Integer.class, BigDecimal::intValueExact,
          Long.class, BigDecimal::longValueExact,
          BigInteger.class, ExactNumbers::bigInteger,
          Boolean.class, ExactNumbers::bit);

  private static BigInteger bigInteger(BigDecimal number) {
    if (Math.abs((long) number.scale()) > 1000) { // Or a few characters could fill the heap.
      throw new ArithmeticException();
    }
    return number.toBigIntegerExact();
  }

  private static boolean bit(BigDecimal number) {
    int value = number.intValueExact();
    if (value != 0 && value != 1) {
      throw new ArithmeticException();
    }
    return value == 1;
  }

  @Override
  public ValueDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
    Class<?> type = bean.getBeanClass();
    Class<?> boxed = type.isPrimitive() && type != void.class ? ClassUtil.wrapperType(type) : type;
    Function<BigDecimal, Object> exact = EXACT.get(boxed);
    return exact == null ? standard : new Exact(standard, boxed, exact);
  }

  private static final class Exact extends DelegatingDeserializer {
    private final Class<?> type;
    private final Function<BigDecimal, Object> exact;

    /** Whether Jackson itself checks the range of a whole number of this type. */
    private final boolean checksIntegers;

    Exact(ValueDeserializer<?> standard, Class<?> type, Function<BigDecimal, Object> exact) {
      super(standard);
      this.type = type;
      this.exact = exact;
      this.checksIntegers = type != Byte.class && type != Boolean.class;
    }

    @Override
    protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
      return new Exact(standard, type, exact);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
      if (!parser.currentToken().isNumeric()
          || (checksIntegers && parser.isExpectedNumberIntToken())) {
        return super.deserialize(parser, context);
      }
      try {
        return exact.apply(parser.getDecimalValue());
      } catch (ArithmeticException changed) {
        return context.reportInputMismatch(
            this,
            "%s cannot be read as %s and keep its value",
            parser.getString(),
            type.getSimpleName());
      }
    }
  }
}
