package notes

const val LONGEST = 100
