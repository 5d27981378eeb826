package app;

import app.books.Ledger;
import dev.belfry.annotations.Wiring;

@Wiring
record Shop(Mailer mailer, Ledger ledger) {}
