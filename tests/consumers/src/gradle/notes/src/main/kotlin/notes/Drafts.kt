package notes

interface Drafts {
    fun drafted(text: String)
}
