def log = new File(basedir, 'build.log').text
[
  "'waited' is a suspend function",
  "'fetched' is a suspend function",
  "'heard' is a suspend function",
  "'paid' takes or returns a value class",
  "'found' takes or returns a value class",
  "'switch' is no name that generated Java can use",
  "'default' is no name that generated Java can use",
  "'sent' has Unit as its body",
].each { assert log.contains(it) }
assert !(log =~ /(Emitter|Client|Listeners)\.java.*error/)
