-- Takes a kind, and gives the keys that its records have in "extra".
select distinct key collate "C"
from (select extra from documents where $1 = 'documents' and extra <> '{}'
      union all
      select extra from persons where $1 = 'persons' and extra <> '{}') record,
     jsonb_object_keys(case jsonb_typeof(extra) when 'object' then extra end) key
order by 1
limit 1024
