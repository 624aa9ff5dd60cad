# A small site. `make` builds it in out/, and `make check test` looks it over.

URL = https://example.org/punch/?from=home&v=2
FLAGS = --verbatim 'URL=$(URL)'
SOURCES = index.html.gpm install.html.gpm install.sh.gpm
OUTPUTS = $(SOURCES:%.gpm=out/%)

all: $(OUTPUTS)

out/%: %.gpm
	@mkdir -p out
	gpm903 expand $(FLAGS) --depfile $@.d -o $@ $<

# This page shows the script as it is built.
out/install.html: out/install.sh

check: all
	for source in $(SOURCES); do gpm903 check expand $(FLAGS) $$source || exit; done

test:
	gpm903 test

clean:
	rm -rf out

.PHONY: all check test clean

-include $(OUTPUTS:=.d)
