package claims

var SerialCorrelation = serialCorrelation
