package dev.belfry.processor;

import javax.lang.model.element.Element;

/** Says that a type does not exist yet. Another processor may generate it in a later round. */
public final class UnresolvedTypeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String user;

  /** Makes the exception for what is {@code missing}, which the declaration {@code user} names. */
  public UnresolvedTypeException(String missing, Element user) {
    super(missing, null, false, false);
    this.user = Declarations.topLevel(user).getQualifiedName().toString();
  }

  /** Returns the name of the top-level type in which the missing one is used. */
  String user() {
    return user;
  }
}
