package shop

import dev.belfry.annotations.Events
import dev.belfry.annotations.On
import dev.belfry.annotations.http.Get
import dev.belfry.annotations.http.HttpResource
import dev.belfry.annotations.http.Query
import dev.belfry.http.Response

@JvmInline
value class Id(val text: String)

@Events
interface Hidden {
    suspend fun waited()

    fun paid(id: Id)

    fun switch()
}

@Events
interface Sound {
    fun rang()
}

class Listener {
    @On(events = Sound::class, value = "rang")
    suspend fun heard() {}

    @On(events = Sound::class, value = "rang")
    fun default() {}
}

@HttpResource
interface Items {
    @Get
    suspend fun fetched(): String

    @Get
    fun found(@Query id: Id): String

    @Get
    fun sent(): Response<Unit>
}
