// Nearly every step of the readers has something to say, and quotes a cell or counts rows to say it.
global using static Fenrir.IO.CellText;
global using static Fenrir.IO.TableCodes;
global using static Fenrir.Wording;
