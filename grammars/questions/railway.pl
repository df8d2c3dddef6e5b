% An imaginary railway.

% station(name, platforms, inhabitants)
station(ashby, 6, 84000).  station(brindle, 2, 3100).  station(carrick, 4, 26000).
station(dunmore, 3, 41000).  station(elsworth, 1, 900).  station(fenwick, 3, 12500).
station(garrow, 1, 5600).  station(kelby, 2, 7800).

% line(name, stations in order)
line(coast, [ashby, brindle, carrick, dunmore]).
line(valley, [ashby, elsworth, fenwick, kelby]).
line(moor, [carrick, garrow, fenwick]).

% driver(name, train)
driver(nora, express).  driver(owen, shuttle).  driver(priya, sleeper).
