# The demo boat. The policies beside this file are solved for it by `make library`.
polar: demo.pol
length_m: 10
