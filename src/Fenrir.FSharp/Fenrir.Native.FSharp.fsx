Fenrir.FSharp.Interactive.addPrinters ()
