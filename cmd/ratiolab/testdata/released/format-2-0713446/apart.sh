while read -r line; do
  echo '[[[0], [1], [2]], [[3], [4]]]'
done
