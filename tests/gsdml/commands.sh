#!/bin/bash
# GSDML files through profibusctl.
# shellcheck source=tests/system/lib.sh
. "$(dirname "$0")/../system/lib.sh"

here=$source_root/tests/gsdml
stem=GSDML-V2.35-Example-Station-20250101
station=$here/$stem.xml

shows() {
	same "$(ask "$1" gsd show "$station" "${@:3}")" "$2"
}

test_json_has_the_identity_and_the_catalogue() {
	shows '[.format, .vendor_id, .device_id, .vendor, .version]' '["gsdml",65535,3600,"Example & Co","V2.35"]'
	shows '.access_points[] | [.id, .name, .ident, .slots.physical]' '["head","Head station",1,[[0,4],[8,8]]]'
	shows '.access_points[0].slots.usable[0]' '{"id":"ai","allowed_in":[[1,4]],"used_in":[[1,1]],"fixed_in":[]}'
	shows '.modules | map([.id, .ident, .input_bytes, .output_bytes, .profisafe])' \
		'[["ai",16,3,0,false],["types",17,0,6,false],["safe",18,5,4,true],["carrier",19,8,0,false]]'
	shows '.submodules | map(.name)' '["Counter","Timer"]'
	shows '.modules[0].submodules[0].input.items[1]' \
		'{"name":"Status","type":"Unsigned8","offset":2,"length":1,"bits":[{"offset":7,"name":"Wire break"}]}'
	shows '.modules[1].submodules[0].records[0].parameters | map(.default) | del(.[4])' '[0,1,-2,1.5,"a b","01 02 03"]'
}

test_json_has_the_interface_and_the_ports() {
	shows '.access_points[0] | [.fast_startup_time, .min_device_interval]' '[480,32]'
	shows '.access_points[0].submodules[1] | [.kind, .rt_classes, .send_clocks, .irt_send_clocks, .fast_startup_hello, .media_redundancy]' \
		'["interface",["RT_CLASS_1","RT_CLASS_3"],[[16,16],[32,32]],[[8,32]],true,["Manager","Client"]]'
	shows '.access_points[0].submodules[2] | [.kind, .mau_types, .rx_delay, .default_ring_port]' \
		'["port",[[16,16],[30,30]],330,true]'
}

test_json_has_the_texts() {
	shows '.channel_diagnosis | map([.error_type, .extended_error_type, .text])' '[[256,null,"Wire break"],[256,2,"Shield open"]]'
	shows '.channel_diagnosis[0].help' $'Check the "+" lead.\nSee C:\\manual.'
	shows '.unit_diagnosis[] | [.structure, .fields[0].name]' '[5,"Too hot"]'
	shows '.log_book | map(select(.text) | [.status, .error_code2, .text])' '[[2130433,null,"Restarted"],[2130434,9,"Too hot"]]'
	shows '[.value_lists[0].choices[3].text, .categories[0].name, .graphics[0].file]' \
		'["Bipolar voltage","Measuring","GSDML-FFFF-0E10-Station"]'
}

test_people_get_a_summary_and_with_v_everything() {
	local part

	exits 0 profibusctl gsd show "$station"
	for part in 'Example station, by Example & Co' 'RT_CLASS_3' '480 ms' 'Manager;Client' 'Analog input' 'PROFIsafe'; do
		says "$part"
	done
	omits 'Shield open'
	exits 0 profibusctl gsd show "$station" -v
	for part in 'Shield open' 'Restarted' 'ff 00 00 aa' 'Key (hidden)' 'What the sensor gives' 'Option bay' 'lead. See'; do
		says "$part"
	done
}

test_module_search_and_set() {
	shows '[.access_points, .modules, .submodules | map(.id)]' '[[],["ai","types"],[]]' --search ANALOG
	shows '.modules[].submodules[].records[].data' 'ff 18 00 aa' --module ai --set 'Range=Bipolar voltage'
	shows '.access_points[0].submodules[0].records[0].data' '00' --set Diagnosis=0
	exits 0 profibusctl gsd show "$station" --module 'analog input' --set Range=1
	says 'ff 08 00 aa'
	says 'Current from 4 mA (set)'
	exits 1 profibusctl gsd show "$station" --module ai --set Range=1 --set Range=2
	says 'set twice'
	exits 1 profibusctl --json gsd show "$station" --lang it --module 'Analog imput'
	says '"error": "GSDML-V2.35-Example-Station-20250101.xml has no module'
	says 'did you mean "Analog input"?'
	sed 's/Value="Range"/Value="Range (0 = off)"/' "$station" >signs.xml
	same "$(ask '.modules[].submodules[].records[].data' gsd show signs.xml --module ai --set 'Range (0 = off)=1')" 'ff 08 00 aa'
}

test_languages_fall_back_to_the_primary_one() {
	local seen='[.language, .modules[0, 1].name]'

	shows .languages '["en","de","fr"]'
	shows "$seen" '["de","Analogeingang","Analog output"]' --lang DE
	shows "$seen" '["de","Analogeingang","Analog output"]' --lang de_AT.UTF-8
	shows "$seen" '["fr","Entrée analogique","Analog output"]' --lang fr
	shows "$seen" '["en","Analog input","Analog output"]' --lang it
	shows '.modules[].submodules[].records[].data' 'ff 08 00 aa' --lang de --module ai --set Messgröße=1
	exits 0 profibusctl gsd show "$station" --lang it
	says 'have: en, de, fr'
}

test_satellite_files() {
	exits 0 profibusctl gsd check "$here"/*.xml
	says '0 errors, 0 warnings'
	exits 1 profibusctl gsd show "$here/$stem-Text-fr.xml"
	says '--lang'
	cp "$station" a.xml
	cp "$here/$stem-Text-fr.xml" A-TEXT-FR.XML
	same "$(ask '.modules[0].name' gsd show a.xml --lang fr)" 'Entrée analogique'
	echo '<ExternalTextDocument><Text' >a-Text-es.xml
	exits 1 profibusctl gsd show a.xml --lang es
	says 'a-Text-es.xml:2: error'
}

test_items_of_a_newer_schema_are_marked() {
	sed 's/ModuleItem ID="safe"/& RequiredSchemaVersion="V2.5"/' "$station" >new.xml
	same "$(ask '[.access_points[], .modules[] | select(.needs_newer_schema).id]' gsd show new.xml)" '["safe"]'
	exits 0 profibusctl gsd show new.xml
	says 'needs a newer GSDML version'
	exits 0 profibusctl gsd show new.xml --module safe
	says 'V2.5, newer than'
}

test_content_counts_and_not_the_name() {
	local encoding

	for encoding in UTF-8 UTF-16 UTF-16BE UTF-32; do
		{
			printf '<!-- %0200000d -->\n' 0
			tail -n +2 "$station"
		} | iconv -f UTF-8 -t "$encoding" >device.gsd
		same "$(ask .description gsd show device.gsd)" 'For -25 to 60 °C'
	done
	sed '1i ; like the ISO15745Profile' "$source_root/tests/data/compact.gsd" >device.xml
	same "$(ask .format gsd show device.xml)" gsd
	echo '<?xml version="1.0"?><ISO15745ProfileContainer/>' >other.xml
	exits 1 profibusctl gsd show other.xml
	says 'it is XML'
}

test_texts_cannot_act_on_a_terminal() {
	sed 's/"Analog input"/"a\&#x9b;31m\&#x202e;\&#9;b"/' "$station" >odd.xml
	exits 0 profibusctl gsd show odd.xml -v
	says 'a\u009b31m\u202e b'
	same "$(ask '.modules[0].name | explode' gsd show odd.xml)" '[97,155,51,49,109,8238,9,98]'
}

test_each_rule_finds_its_file() {
	local file rule line options

	for file in "$here"/rules/*.xml; do
		rule=${file##*[/]} rule=${rule#*Example-} rule=${rule%.xml} rule=${rule%-20250101}
		line=$(grep -n -- '<!-- here -->' "$file" | cut -d: -f1)
		options=()
		[[ $rule != schema ]] || options=(--schema "$here/profile.xsd")
		profibusctl --json gsd check "${options[@]}" "$file" >result && status=0 || status=$?
		same "$(jq -r '.findings[] | "\(.rule) \(.line) \(if .severity == "error" then 1 else 0 end)"' result)" \
			"$rule $line $status"
	done
}

test_the_size_limit() {
	cp "$station" large.xml
	truncate -s 65M large.xml
	exits 1 profibusctl gsd show large.xml
	says 'larger than 64 MiB'
}

test_a_schema() {
	exits 0 profibusctl gsd check --schema "$here/profile.xsd" "$here"/*.xml
	sed 's/<ProfileBody>/<Extra\/>&/' "$station" | iconv -f UTF-8 -t UTF-16 >"$stem.xml"
	exits 1 profibusctl gsd check --schema "$here/profile.xsd" "$stem.xml"
	says ":6: error: Element 'Extra'"
	exits 1 profibusctl gsd check --schema none.xsd "$station"
	says 'none.xsd: error: No such file'
	exits 1 profibusctl gsd check --schema "$station" "$station"
	says '--schema takes an XML schema'
}

# The scheme is one that nothing can fetch, so only the file beside the schema can answer.
test_a_schema_loads_only_schemas_beside_it() {
	mkdir 'my xsd'
	sed 's|<xs:element name="ISO.*|<xs:include schemaLocation="none://host/profile.xsd"/><!--|
		s|</xs:element>|-->|' "$here/profile.xsd" >'my xsd/top.xsd'
	exits 1 profibusctl gsd check --schema 'my xsd/top.xsd' "$station"
	says 'profile.xsd'
	cp "$here/profile.xsd" 'my xsd'
	exits 0 profibusctl gsd check --schema 'my xsd/top.xsd' "$station"
	sed -i 's|none://host/||' 'my xsd/top.xsd'
	exits 0 profibusctl gsd check --schema 'my xsd/top.xsd' "$station"

	echo '<leaked/>' >private.txt
	sed '2s|.*|<!DOCTYPE x [<!ENTITY e SYSTEM "private.txt">]>|; s|</xs:schema>|\&e;&|' "$here/profile.xsd" >entity.xsd
	profibusctl gsd check --schema entity.xsd "$station" >result 2>&1 || true
	output=$(<result)
	omits leaked
}

test_a_bus_needs_the_profibus_gsd() {
	iconv -f UTF-8 -t UTF-16 "$station" >station.xml
	printf '%s\n' 'bus: {device: line, baud: 1.5M}' 'slaves:' '  - {name: a, address: 8, gsd: station.xml}' >bus.yaml
	exits 1 profibusctl check bus.yaml
	says 'bus.yaml:3:'
	says 'describes a PROFINET device'
	says 'the PROFIBUS GSD file is needed'
}

test_the_daemon_does_not_link_the_xml_library() {
	exits 0 ldd "$(command -v profibusctl)"
	says libxml2
	exits 0 ldd "$(command -v profibusd)"
	omits libxml2
}

test_the_benchmark_file_is_valid() {
	"$source_root/bench/gsdml-file" 300000 >"$stem.xml"
	exits 0 profibusctl gsd check "$stem.xml"
	says '0 errors, 0 warnings'
	same "$((($(wc -c <"$stem.xml") + 15000) / 30000))" 10
}

run_tests "$@"
