fenrir: fenrir   # the command that runs the tool
results: results
chains: 4
draws: 2000      # in all
warmup: 300
seed: 1
parts: 2         # jobs for a data set with `each`, whose groups have all their chains and run until they converge

# Each has a name, counts and the flags of `fenrir fit`. It may have a model, samples, and merge_flags such as --every-step.
# With `each`, the groups of that column are fitted apart, and flags such as --every-step go in `flags`.
datasets:
  - name: default
    counts: samples/data/seatbelts.csv
    flags: [--time, month, --ignore, law, petrol_price]
  - name: seasonal
    counts: samples/data/seatbelts.csv
    model: samples/models/seatbelts.json
    flags: [--time, month, --ignore, law, petrol_price]
  - name: places
    counts: samples/data/variants.csv
    each: place
    flags: [--time, date]
