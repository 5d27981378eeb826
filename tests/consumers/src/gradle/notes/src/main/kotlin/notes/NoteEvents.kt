package notes

import dev.belfry.annotations.Events

@Events("note")
interface NoteEvents : Drafts {
    fun saved(title: String, tag: String?)
}
