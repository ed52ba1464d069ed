format: 1
office: {customers: ../customers.csv, sales: ../sales.csv, payments: ../payments.csv, sum_meters: true}
