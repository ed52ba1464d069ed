format: 1
book: sales
columns: {sale_date: 伝票日, customer: 顧客No, item: 品名, amount: 金額, tax_rate: 税率}
