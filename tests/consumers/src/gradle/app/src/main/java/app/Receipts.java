package app;

import app.TillEventsPayload.Paid;

class Receipts {
  String print(Paid paid) {
    return "Paid " + paid.cents();
  }
}
