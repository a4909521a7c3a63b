"""Signs in a record that its firing table is wrong as a whole, which no repair can mend."""
