# Reads this package's assembly. Fails if a library_* function has more instructions than its
# by_hand_* twin, or reaches any other function.

/^(library|by_hand)_[a-z0-9_]+:/ {
  name = substr($1, 1, length($1) - 1)
  count[name] = 0
  next
}
/^\t\.cfi_endproc/ { name = "" }

# Functions with equal code are merged, which is written `a = b` or `.set a, b`.
/^(library|by_hand)_[a-z0-9_]+ = / { same[$1] = $3 }
/^\t?\.set[ \t]+(library|by_hand)_/ { same[substr($2, 1, length($2) - 1)] = $3 }

name != "" && /^\t[a-z]/ {
  count[name]++
  if ($1 ~ /^(call|bl$|blr$|ud2|brk)/ || ($1 ~ /^(j|b$|br$)/ && $2 !~ /^\.L/)) leaves[name] = 1
}

END {
  for (alias in same) {
    count[alias] = count[same[alias]]
    if (same[alias] in leaves) leaves[alias] = 1
  }
  for (ours in count) {
    if (ours !~ /^library_/) continue
    label = substr(ours, length("library_") + 1)
    limit = count["by_hand_" label]
    verdict = ours in leaves ? "CALLS OR PANICS" : count[ours] > limit ? "LONGER" : ""
    printf "%-24s %3d  by hand %3d  %s\n", label, count[ours], limit, verdict | "sort"
    cases++
    failures += verdict != ""
  }
  close("sort")
  if (cases != expected) print "found " cases " cases in the assembly, but the source has " expected
  exit failures > 0 || cases != expected
}
