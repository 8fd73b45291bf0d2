package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

func TestEveryPatternUsesOnlyConceptsThatTheLexiconHas(t *testing.T) {
	for _, s := range slices.Concat(stopSenses(), fleetSenses(), []grid.Sense{{Pattern: fleetName}}) {
		if strangers := s.Pattern.Strangers(); len(strangers) > 0 {
			t.Error(strangers)
		}
	}
}

func warnings(s *scenario.Scenario) string { return strings.Join(s.Notes, "\n") }

func TestColumnsAreToldByTheirWordsAndTheirCellsTogether(t *testing.T) {
	for content, want := range map[string]string{
		"Nº carga;Cliente;Peso bruto;Lat destino;Long destino\n4;a;10;40.1;-3.1\n4;b;20;40.2;-3.2":                          "name=Cliente, demand=Peso bruto, lat=Lat destino, lon=Long destino",
		"Farm,GPS_N,GPS_E,Pickup weight,Earliest pickup,Latest pickup\na,0.3411,32.5811,120,6:00,9:00":                      "lat=GPS_N, lon=GPS_E, demand=Pickup weight, opens=Earliest pickup, closes=Latest pickup",
		"Parcel ID,Receiver's address,Amount\n1,4 Mill Lane,245.50":                                                         "id=Parcel ID, address=Receiver's address\n",
		"Load,Kilos,x,y\n7,10,1,1\n7,25,2,2\n8,5,3,3":                                                                       "columns: demand=Kilos,",
		"pickup_lat,pickup_lng,drop_lat,drop_lng\n50.1,4.1,50.2,4.2":                                                        "columns: lat=drop_lat, lon=drop_lng",
		"x,y,open 2,close 2,open 1,close 1,Load #1\n1,1,14:00,16:00,8:00,9:00,3":                                            "opens=open 1, closes=close 1, demand=Load #1",
		"x,y,Earliest,Zz\n1,1,8:00,9:00":                                                                                    "opens=Earliest, closes=Zz",
		"x,y,Deadline\n1,1,EOD\n2,2,EOD\n3,3,10:30 AM":                                                                      "closes=Deadline",
		"x,y,Opening hours,Minutes at stop\n1,1,8:00-17:00,5":                                                               "window=Opening hours, service=Minutes at stop",
		"Nr,Straße,Nr.,PLZ,Ort,Gate code\n1,Ringweg,7,99100,Aue,A1\n2,Talweg,9,99100,Aue,B2":                                "id=Nr, address=Straße, house=Nr., postcode=PLZ, city=Ort\n",
		"Name,Zz,Postcode\na,4 Mill Lane,AB1 2CD":                                                                           "address=Zz",
		"x,y,Vehicle\n1,1,van\n2,2,truck":                                                                                   "vehicles=Vehicle",
		"x,y,Vehicle\n1,1,KT 11\n2,2,KT 12":                                                                                 "route=Vehicle",
		"Name,Lat,Lon,Time window,\n,,,from,to\na,50,4,8:00,9:00\nb,51,4,8:00,9:00":                                         "opens=Time window, closes=column E",
		"客户名称,经度,纬度,需求量(吨),最早到达时间,最晚到达时间,服务时间\n甲,116.1,39.9,1.5,8:00,9:00,10":                                               "name=客户名称, lon=经度, lat=纬度, demand=需求量(吨), opens=最早到达时间, closes=最晚到达时间, service=服务时间",
		"7,12 Mill Road,Ash,XX,90210,11:00,14\n8,3 Long Acre,Ash,XX,90211,12:00,9\n9,5 Fen Lane,Elm,XX,90215,12:00,2":       "id=column A, address=column B, city=column C, postcode=column E, demand=column G",
		"Zone ID,Order ID,Driver name,Customer name,lat,lon,Unit price,Qty\n1,a,Jo,Ash,50,4,3,1\n1,b,Jo,Elm,50.1,4.1,4.5,2": "id=Order ID, route=Driver name, name=Customer name, lat=lat, lon=lon, demand=Qty",
	} {
		if got := said(imported(t, content, Options{})); !strings.Contains(got, want) {
			t.Errorf("%q:\n%s", content, got)
		}
	}
}

func TestWhatMayBeARuleAndIsNotReadIsAWarningAndNothingElseIs(t *testing.T) {
	for column, want := range map[string]string{
		"Appointment,9:30,10:00": "times", "Travel time,5,10": "times or durations", "Volume (m3),1,2": "no capacity is kept for",
		"Pickup time,8:00,9:00": "pickups", "Priority,gold,tin": "other rules", "Frozen,-18,": "other rules", "Optional,yes,no": "other rules",
		"Date,2027-01-04,2027-01-05": "different days", "Zzz,5,17": "figures", "Depot ID,N,S": "several depots", "Slot,morning,evening": "times",
		"Notes,not before 9:05 please,": "times", "Load no.,7,3": "", "Access window,8-12,9-11": "times", "Zone time,200,310": "times or durations",
		"Phone,5550101,5550199": "", "Notes,Ring twice,": "", "Price,12.5,80": "", "Date,2027-01-04,2027-01-04": "", "Pickup time,0,0": "",
		"Created at,2027-01-04 08:00,2027-01-04 09:00": "", "Type,pickup,pickup": "", "Zone,4,9": "",
	} {
		c := strings.Split(column, ",")
		im := accepted(t, fmt.Sprintf("Name,X,Y,Demand,%s\na,1,1,4,%s\nb,2,2,6,%s", c[0], c[1], c[2]), Options{Depot: "0,0"})
		if got := warnings(im.Scenario); want == "" && got != "" || !strings.Contains(got, want) || want != "" && !strings.Contains(got, c[0]) {
			t.Errorf("%s: %q", column, got)
		}
		testkit.Equal(t, im.Scenario.Stops[1].Detail(c[0]), c[1])
	}
}

func TestTheCapacityDecidesBetweenColumnsOfLoadsAndTheReasonIsGiven(t *testing.T) {
	const content = "x,y,Qty,Weight (kg),Volume (l)\n1,1,4,300,20\n2,2,6,250,35\n3,3,5,120,10"
	for capacity, want := range map[string]string{
		"":      "“Qty” is taken for the demand, since its heading says so most plainly; no capacity is kept for “Weight (kg)”, “Volume (l)”",
		"10":    "“Qty” is taken for the demand, since its amounts suit the capacity",
		"500":   "“Weight (kg)” is taken for the demand, since its amounts suit the capacity",
		"0.5 t": "“Weight (kg)” is taken for the demand, since the capacity is of the same kind",
		"1 m3":  "“Volume (l)” is taken",
	} {
		testkit.Says(t, warnings(accepted(t, content, Options{Depot: "0,0", Capacities: TypedCapacity(capacity)}).Scenario), want)
	}
}

func withFleet(t *testing.T, stops, vehicles string) (*scenario.Scenario, error) {
	t.Helper()
	book, err := Paste(vehicles)
	testkit.Must(t, err)
	fleet, err := book.Fleet(literal.AnyMark, "")
	testkit.Must(t, err)
	im := accepted(t, stops, Options{Depot: "50,4", Capacities: fleet.Capacities()})
	_, err = fleet.Apply(im.Scenario, im)
	return im.Scenario, err
}

func TestLoadsKeepTheirUnitsAndArePairedByKind(t *testing.T) {
	for _, c := range [][3]string{
		{"Weight (kg)\n50,4,400", "Capacity (t)\n1.2", "400 of 1200 kg"},
		{"Peso (t)\n50,4,0.4", "capacidad_kg\n1200", "0.4 of 1.2 t"},
		{"Weight lbs\n50,4,400", "Payload\n1 t", "400 of 2204.622621 lb"},
		{"Demand\n50,4,2 m3\n50,4,500 l", "Max weight (kg),Max volume (l)\n900,8000", "2.5 of 8 m³"},
		{"Weight,Volume\n50,4,400,2", "Capacity m3\n8", "2 of 8 m³"},
		{"Pallets\n50,4,3", "Capacity (kg),Capacity (pallets)\n900,8", "3 of 8 pallets"},
		{"Weight (kg)\n50,4,400", "Capacity (m3)\n8", "is in m³, but the demand is in kg"},
		{"Weight\n50,4,400", "Capacity (t)\n3.5", "cannot both be in t"},
		{"Weight (kg)\n50,4,400", "Capacity\n3.5", "cannot both be in kg"},
	} {
		s, err := withFleet(t, "lat,lon,"+c[0], strings.Replace("Type,"+c[1], "\n", "\nVan,", 1))
		testkit.Says(t, fmt.Sprint(s.TotalDemand(), " of ", s.VehicleText(0, scenario.VehicleCapacity), " ", s.LoadUnit, " ", err), c[2])
	}
}

func TestFleetTablesAreReadInEveryLanguageAndSayWhatTheyLeave(t *testing.T) {
	const stops = "lat,lon,demand,Vehicle type\n50.1,4,5,van"
	for _, headings := range []string{
		"vehicle_type;max_load;num_vehicles;startup_cost;fuel_cost_per_km;avg_speed_kmh;max_km;max_shift_hours",
		"Fahrzeugtyp;Nutzlast;Anzahl;Fixkosten;Kosten pro km;Geschwindigkeit;Reichweite;Max. Arbeitszeit (h)",
		"Véhicule;Charge utile;Nombre de véhicules;Coût fixe;Coût/km;Vitesse moyenne;Autonomie;Durée max (h)",
		"Tipo de vehículo;Capacidad máxima;Cantidad;Costo fijo;Costo por km;Velocidad;Distancia máxima;Jornada (horas)",
		"Тип;Грузоподъемность;Количество;Постоянные затраты;Стоимость км;Скорость;Макс. пробег;Смена, ч",
	} {
		s, err := withFleet(t, stops, headings+"\nVan;900;2;€30;0,4;45;200;8")
		testkit.Must(t, err)
		var got []string
		for f := range scenario.VehicleStart {
			got = append(got, s.VehicleText(0, f))
		}
		testkit.Equal(t, headings+" "+strings.Join(got, " ")+s.Currency+warnings(s), headings+" van 900 2 30 0.4 45 200 480€")
	}
	s, err := withFleet(t, stops, "id,type,capacity,shift_start,shift_end,cost_per_hour,start_lat,MaxOrderCount\n1,van,9,7:00,15:00,20,50,8\n2,van,6,7:00,16:00,20,50,8")
	testkit.Must(t, err)
	testkit.Equal(t, cells(s, scenario.FieldOpen, scenario.FieldClose, scenario.FieldAllowed), "  |  van (1), van (2)")
	testkit.Says(t, warnings(s), "“start_lat” seems to hold the vehicles' own starts")
	s, _ = withFleet(t, stops, "type,capacity\nvan,9\ncar,n/a")
	testkit.Says(t, warnings(s), "no figure for “car”, which therefore carries any load")
	_, err = withFleet(t, stops, "type,capacity\nvan,9\n#REF!,5")
	testkit.Refuses(t, err, "row 3, column “type”: “#REF!” is a spreadsheet's error")
}

// dress is one way to write a column of the problem in TestOneProblemInManyDresses.
type dress struct {
	heading string
	cell    func(i int) string
}

func dresses(cell func(int) string, headings string) (all []dress) {
	for heading := range strings.SplitSeq(headings, "|") {
		all = append(all, dress{heading, cell})
	}
	return all
}

func figures(format string, first, step float64) func(int) string {
	return func(i int) string { return fmt.Sprintf(format, first+step*float64(i*5%7)) }
}

// wardrobe returns the ways to write each column, of which the first is the clean one. Some are in no known language.
func wardrobe() (columns [][]dress, decoys []dress) {
	columns = [][]dress{
		dresses(func(i int) string { return fmt.Sprint("Shop ", string(rune('A'+i))) }, "Name|Customer name|Kunde|Nom du client|Razón social|Клиент|店舗名"),
		dresses(figures("%.4f", 47.2011, 0.0113), "Lat|Latitud Destino|geo.latitude|Breitengrad|DropLat|Широта|Enlem|Qwx"),
		dresses(figures("%.4f", 8.3007, -0.0171), "Lon|Longitud Destino|geo.lng|Längengrad|DropLong|Долгота|Boylam|Vbn"),
		slices.Concat(
			dresses(figures("%.0f", 125, 25), "Demand (kg)|Peso da Entrega|Required_Amount|Load #1|Liefergewicht|Qté|Вес, кг|Ilość|Súly"),
			dresses(figures("%.3f", 0.125, 0.025), "Weight (t)|Tonelaje"), dresses(figures("%.0f kg", 125, 25), "Load|Carga")),
		slices.Concat(
			dresses(figures("%.0f", 6, 3), "Service time|Time at stop|Standzeit|Tiempo de atención|Durée (min)|dwell_minutes|Rakodás"),
			dresses(figures("%.0f", 360, 180), "service_seconds|Duration (s)"), dresses(figures("0:%02.0f", 6, 3), "Stop duration")),
		dresses(figures("%.0f:30", 6, 1), "Opens|Open_From|open 1|TimeWindowStart1|janela_inicio|Ventana Inicio (HH:MM)|Lieferzeit von|Okno od|Nyitás"),
		dresses(figures("%.0f:45", 8, 1), "Closes|Open_To|close 1|TimeWindowEnd1|janela_fim|Ventana Fin (HH:MM)|Lieferzeit bis|Okno do|Zárás"),
	}
	return columns, slices.Concat(
		dresses(func(i int) string { return fmt.Sprint(40 + i/3) }, "Carga|Load no.|Zone|Floor"),
		dresses(figures("%.0f", 55501000, 1317), "Phone|Invoice total|Tracking"), dresses(figures("%.2f", 19.99, 7.5), "Price|Amount|Valor|Volume"),
		dresses(figures("%.0f:10", 9, 1), "ETA|Created|Pickup from|open 2|Hora"), dresses(figures("%.0f", 2, 1), "Boxes|Priority|Travel time|Rating"),
		dresses(figures("%.4f", 46.1234, 0.01), "pickup_lat|Score"))
}

func TestOneProblemInManyDressesIsReadAsTheCleanOneOrNamesTheColumn(t *testing.T) {
	columns, decoys := wardrobe()
	fields := []scenario.Field{scenario.FieldName, scenario.FieldY, scenario.FieldX, scenario.FieldDemand, scenario.FieldService, scenario.FieldOpen, scenario.FieldClose}
	read := func(worn []dress, separator string) *Import {
		lines := make([][]string, 8)
		for _, d := range worn {
			lines[0] = append(lines[0], `"`+d.heading+`"`)
			for i := range 7 {
				lines[i+1] = append(lines[i+1], d.cell(i))
			}
		}
		var text strings.Builder
		for _, line := range lines {
			text.WriteString(strings.Join(line, separator) + "\n")
		}
		im := imported(t, text.String(), Options{Depot: "47.2,8.2"})
		for i := range im.Scenario.Stops {
			if stop := &im.Scenario.Stops[i]; im.Scenario.LoadUnit == "t" {
				stop.Demand = stop.Demand.Shift(3)
			}
		}
		return im
	}
	var plainest []dress
	for _, ways := range columns {
		plainest = append(plainest, ways[0])
	}
	want, alike := read(plainest, ",").Scenario, 0
	const seeds = 600
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 13))
		var worn []dress
		for _, ways := range columns {
			d := ways[random.IntN(len(ways))]
			d.heading = []string{d.heading, strings.ToUpper(d.heading), strings.ReplaceAll(strings.ToLower(d.heading), " ", "_")}[random.IntN(3)]
			worn = append(worn, d)
		}
		all := slices.Clone(worn)
		for range random.IntN(4) {
			all = append(all, decoys[random.IntN(len(decoys))])
		}
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		im := read(all, []string{",", ";", "\t"}[random.IntN(3)])
		same := im.Failure == nil && len(im.Problems) == 0
		for at, f := range fields {
			if cells(im.Scenario, f) == cells(want, f) {
				continue
			}
			if same = false; im.Err() == nil && !strings.Contains(warnings(im.Scenario), "“"+worn[at].heading+"”") {
				t.Errorf("seed %d: %s is silently misread:\n%s", seed, worn[at].heading, said(im))
			}
		}
		if same {
			alike++
		}
	}
	// Warnings alone would pass the test above. About half of the tables have a heading in no known language.
	if t.Logf("%d of %d are read as the clean one", alike, seeds); 2*alike < seeds {
		t.Error("too few")
	}
}
