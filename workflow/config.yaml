fenrir: fenrir   # the command that runs the tool
results: results
chains: 4
draws: 2000      # in all
warmup: 300
seed: 1

# Each has a name, counts and the flags of `fenrir fit`. It may have a model, samples, and merge_flags such as --every-step.
datasets:
  - name: default
    counts: samples/data/seatbelts.csv
    flags: [--time, month, --ignore, law, petrol_price]
  - name: seasonal
    counts: samples/data/seatbelts.csv
    model: samples/models/seatbelts.json
    flags: [--time, month, --ignore, law, petrol_price]
