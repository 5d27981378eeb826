package dev.belfry.events.names;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Things that each have a pattern, found without trying every pattern. A few are kept in a list,
 * and more in a tree with a level for each segment.
 */
public final class PatternIndex<T> {
  private static final int FEW = 16;

  private final Function<T, NamePattern> patternOf;
  private List<T> few = List.of();
  private @Nullable Node<T> root;
  private long added;

  private static final class Node<T> {
    final Map<String, Node<T>> children = new HashMap<>(2);

    /** The things with an alternative that ends here, each with its place among them all. */
    final Map<T, Long> ending = new LinkedHashMap<>(2);

    /** Whether it stands for {@code **}, and so takes any number of segments. */
    final boolean repeats;

    Node(String segment) {
      repeats = segment.equals(NamePattern.ANY);
    }
  }

  public PatternIndex(Function<T, NamePattern> patternOf) {
    this.patternOf = patternOf;
  }

  public void add(T thing) {
    List<T> loose = new ArrayList<>(few);
    loose.add(thing);
    if (root == null && loose.size() > FEW) {
      root = new Node<>("");
    }
    few = root == null ? List.copyOf(loose) : List.of();
    if (root != null) {
      for (T each : loose) {
        long place = added++;
        for (List<String> alternative : patternOf.apply(each).alternatives()) {
          Node<T> node = root;
          for (String segment : alternative) {
            node = node.children.computeIfAbsent(segment, Node::new);
          }
          node.ending.put(each, place);
        }
      }
    }
  }

  public void remove(T thing) {
    if (root == null) {
      few = few.stream().filter(other -> !other.equals(thing)).toList();
    } else {
      for (List<String> alternative : patternOf.apply(thing).alternatives()) {
        remove(root, alternative, thing);
      }
    }
  }

  /** Tells whether the node is now of no use. */
  private boolean remove(Node<T> node, List<String> rest, T thing) {
    if (rest.isEmpty()) {
      node.ending.remove(thing);
    } else {
      Node<T> child = node.children.get(rest.get(0));
      if (child != null && remove(child, rest.subList(1, rest.size()), thing)) {
        node.children.remove(rest.get(0));
      }
    }
    return node.ending.isEmpty() && node.children.isEmpty();
  }

  /** Returns the things whose pattern matches a name, oldest first. */
  public List<T> matching(List<String> name) {
    if (root == null) {
      List<T> matching = new ArrayList<>(few);
      matching.removeIf(thing -> !patternOf.apply(thing).matches(name));
      return matching;
    }
    Map<Long, T> inOrder = new TreeMap<>();
    for (Node<T> node : reached(root, name)) {
      node.ending.forEach((thing, place) -> inOrder.put(place, thing));
    }
    return new ArrayList<>(inOrder.values());
  }

  /** Returns groups that hold each thing whose pattern overlaps this one, and maybe others. */
  public List<Collection<T>> near(NamePattern pattern) {
    List<Collection<T>> groups = new ArrayList<>(List.of(few));
    if (root != null) {
      for (List<String> alternative : pattern.alternatives()) {
        reached(root, alternative).forEach(node -> groups.add(node.ending.keySet()));
      }
    }
    return groups;
  }

  private static <T> Set<Node<T>> reached(Node<T> root, List<String> segments) {
    Set<Node<T>> here = new LinkedHashSet<>();
    enter(root, here);
    for (String segment : segments) {
      Set<Node<T>> next = new LinkedHashSet<>();
      for (Node<T> node : here) {
        if (segment.equals(NamePattern.ANY)) {
          enterAll(node, next);
          continue;
        }
        if (node.repeats) {
          enter(node, next);
        }
        if (segment.equals(NamePattern.ONE)) {
          node.children.values().forEach(child -> enter(child, next));
        } else {
          enter(node.children.get(segment), next);
          enter(node.children.get(NamePattern.ONE), next);
        }
      }
      here = next;
    }
    return here;
  }

  /** A {@code **} may take no segment, so it is reached along with what comes before it. */
  private static <T> void enter(@Nullable Node<T> node, Set<Node<T>> reached) {
    if (node != null && reached.add(node)) {
      enter(node.children.get(NamePattern.ANY), reached);
    }
  }

  private static <T> void enterAll(Node<T> node, Set<Node<T>> reached) {
    if (reached.add(node)) {
      node.children.values().forEach(child -> enterAll(child, reached));
    }
  }
}
