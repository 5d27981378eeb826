package notes

import dev.belfry.annotations.http.Get
import dev.belfry.annotations.http.HttpResource
import dev.belfry.annotations.http.Query

@HttpResource
interface Notes {
    @Get("/notes")
    fun find(@Query title: String): String?
}
