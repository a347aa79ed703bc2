"""Arguments in, result out. No statistics live here."""
