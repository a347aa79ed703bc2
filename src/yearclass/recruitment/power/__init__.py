"""Power to detect how well a survey predicts recruitment."""
