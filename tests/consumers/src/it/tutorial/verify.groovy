def printed = (new File(basedir, '../../../../../docs/tutorial.md').text =~ /(?s)```text\n(.*?)```/)[0][1]
assert new File(basedir, 'build.log').text.contains(printed)
