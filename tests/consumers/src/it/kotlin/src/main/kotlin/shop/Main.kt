package shop

import dev.belfry.annotations.Events
import dev.belfry.annotations.On
import dev.belfry.annotations.http.Delete
import dev.belfry.annotations.http.Get
import dev.belfry.annotations.http.HttpResource
import dev.belfry.annotations.http.Path
import dev.belfry.annotations.http.Query
import dev.belfry.http.Resource
import dev.belfry.testing.ScriptedTransport
import java.util.concurrent.CompletableFuture

@Events("order")
interface OrderEvents {
    fun placed(id: String, note: String?)

    fun quote(default: Int): String?
}

class Mailer {
    val heard = mutableListOf<String>()

    @On(events = OrderEvents::class, value = "order.placed")
    fun confirm(id: String, note: String?) {
        heard += "$id $note"
    }
}

@HttpResource
interface Items {
    @Get("/items/{new}")
    fun find(@Path new: String, @Query default: String): String

    @Delete("/items")
    fun clear(): CompletableFuture<Unit>
}

fun main() {
    val orders = OrderEventsEmitter.create()
    val mailer = Mailer()
    MailerListeners.subscribe(mailer, orders.bus())
    orders.on().quote { count -> "$count teas" }
    orders.emit().placed("A-1", null)
    check(mailer.heard == listOf("A-1 null"))
    check(orders.emit().quote(2) == "2 teas")

    val server = ScriptedTransport().reply(200, "tea").reply(204, "").reply(500, "")
    Resource.builder().baseUrl("https://shop.test").transport(server).build().use { api ->
        val items = ItemsClient.of(api)
        check(items.find("a", "b") == "tea")
        check(server.requests()[0].url().toString() == "https://shop.test/items/a?default=b")
        check((items.clear() as CompletableFuture<*>).join() === Unit)
        check(runCatching { items.clear().join() }.isFailure)
    }
}
