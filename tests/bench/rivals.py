"""The bare script's calculation as an awk program and as a DuckDB query, both in whole sen."""

import sys

from tests.bench.bare import BUILT_IN, DISCOUNTS, TABLES


def _bands():
    for plan, bands in TABLES.items():
        lower = -1
        for name, upper, basic, rate in bands:
            yield (
                plan,
                name,
                lower,
                upper,
                int(basic.replace(".", "")),
                int(rate.replace(".", "")),
                rate,
            )
            lower = upper


def awk_program():
    setup = [f'D["{name}"]={percent}' for name, percent in DISCOUNTS.items()]
    setup += [f'P["{plan}"]={percent}' for plan, percent in BUILT_IN.items()]
    for at, (plan, name, lower, upper, basic, sen, rate) in enumerate(_bands()):
        setup += [f'F["{plan}"]={at}'] if lower < 0 else []
        setup.append(f'N[{at}]="{name},{rate}";U[{at}]={upper};B[{at}]={basic};R[{at}]={sen}')
    return (
        f'BEGIN{{FS=OFS=",";{";".join(setup)}}}'
        'NR==1{print $0,"band,unit_rate,discount,total,tax";next}'
        "{for(i=F[$2];$3>U[i];i++);s=int((B[i]+R[i]*$3)/100);p=$3?P[$2]+D[$4]:0;"
        "d=int(s*p/100);c=int(6985*p/10);if(d>c)d=c;print $0,N[i],d,s-d,int((s-d)/11)}"
    )


def run_duckdb(source, target):
    import duckdb

    bands = ", ".join(str((*band, BUILT_IN.get(band[0], 0))) for band in _bands())
    discounts = ", ".join(map(str, DISCOUNTS.items()))
    duckdb.execute(f"""
        COPY (
            SELECT customer, plan, usage, discounts, band, unit_rate, discount,
                   subtotal - discount AS total, (subtotal - discount) // 11 AS tax
            FROM (
                SELECT *, (basic + sen * usage) // 100 AS subtotal,
                       if(usage > 0, built_in + percent, 0) AS share,
                       least(subtotal * share // 100, 6985 * share // 10) AS discount
                FROM read_csv('{source}', types = {{'customer': 'VARCHAR'}})
                JOIN (VALUES {bands}) b(owner, band, low, high, basic, sen, unit_rate, built_in)
                  ON plan = owner AND usage > low AND usage <= high
                JOIN (VALUES {discounts}) d(name, percent) ON coalesce(discounts, '') = name
            )
        ) TO '{target}'
    """)


if __name__ == "__main__":
    run_duckdb(*sys.argv[1:])
