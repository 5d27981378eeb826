package api;

public interface Audited {
  void audited(String auditor);
}
